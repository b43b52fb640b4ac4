#include "arithmetic/float_lanes.hpp"
#include "arithmetic/kernel_bodies.hpp"

#include <immintrin.h>

namespace tacit {
namespace {

/// Needs the F and DQ extensions.
struct Avx512f {
  using Words [[gnu::vector_size(64)]] = std::uint64_t;
  using SignedWords [[gnu::vector_size(64)]] = std::int64_t;
  using Doubles [[gnu::vector_size(64)]] = double;
  static constexpr std::size_t width = 8;
  static constexpr __mmask8 all = 0xff;

  static Doubles to_doubles(Words x) { return __builtin_convertvector(SignedWords(x), Doubles); }
  static Words to_words(Doubles x) { return Words(__builtin_convertvector(x, SignedWords)); }
  static Doubles fused(Doubles a, Doubles b, Doubles c) { return _mm512_fmadd_pd(a, b, c); }
  static Words small_product(Words a, Words b) {
    return Words(_mm512_maskz_mul_epu32(all, __m512i(a), __m512i(b)));
  }
  static Words subtract_if_high(Words x, Words w) {
    const auto value = __m512i(x);
    return Words(_mm512_mask_sub_epi64(value, _mm512_movepi64_mask(value), value, __m512i(w)));
  }
};

}  // namespace

const Kernels avx512f_kernels = KernelBodies<Avx512f, FloatLanes<Avx512f>>::table("avx512f");

}  // namespace tacit
