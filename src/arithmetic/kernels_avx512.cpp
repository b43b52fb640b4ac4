#include "arithmetic/integer_lanes.hpp"
#include "arithmetic/kernel_bodies.hpp"

#include <immintrin.h>

namespace tacit {
namespace {

/// Needs the F, DQ and IFMA extensions.
struct Avx512 {
  using Words [[gnu::vector_size(64)]] = std::uint64_t;
  static constexpr std::size_t width = 8;
  static constexpr __mmask8 all = 0xff;

  static void add_product(Words& low, Words& high, Words a, Words b) {
    low = Words(_mm512_madd52lo_epu64(__m512i(low), __m512i(a), __m512i(b)));
    high = Words(_mm512_madd52hi_epu64(__m512i(high), __m512i(a), __m512i(b)));
  }
  static Words small_product(Words a, Words b) {
    return Words(_mm512_maskz_mul_epu32(all, __m512i(a), __m512i(b)));
  }
  static Words add_small_product(Words c, Words a, Words b) {
    return Words(_mm512_madd52lo_epu64(__m512i(c), __m512i(a), __m512i(b)));
  }
  static Words subtract_once(Words x, Words p) {
    return Words(_mm512_maskz_min_epu64(all, __m512i(x), __m512i(x - p)));
  }
  static Words subtract_if_high(Words x, Words w) {
    const auto value = __m512i(x);
    return Words(_mm512_mask_sub_epi64(value, _mm512_movepi64_mask(value), value, __m512i(w)));
  }
};

}  // namespace

const Kernels avx512_kernels = KernelBodies<Avx512, IntegerLanes<Avx512>>::table("avx512");

}  // namespace tacit
