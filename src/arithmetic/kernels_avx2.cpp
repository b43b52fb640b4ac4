#include "arithmetic/kernel_bodies.hpp"

#include <immintrin.h>

namespace tacit {
namespace {

/// Needs AVX2 and FMA.
struct Avx2 {
  using Vector [[gnu::vector_size(32)]] = std::uint64_t;
  static constexpr std::size_t width = 4;

  /// An integer below 2^52 is the mantissa of 2^52 plus itself.
  static __m256d to_double(Vector x) {
    const __m256d base = _mm256_set1_pd(0x1p52);
    return __m256d(x | Vector(base)) - base;
  }

  /// Two fused multiply-adds split the product exactly: the first rounds it to a multiple of
  /// 2^52, and the second gives the rest, within 2^51 of zero. A negative rest borrows.
  static void add_product(Vector& low, Vector& high, Vector a, Vector b) {
    const __m256d x = to_double(a);
    const __m256d y = to_double(b);
    const __m256d high_base = _mm256_set1_pd(0x1p104);
    const __m256d low_base = _mm256_set1_pd(0x1.8p52);
    const __m256d rounded = _mm256_fmadd_pd(x, y, high_base);
    const __m256d rest = _mm256_fmadd_pd(x, y, high_base - rounded);
    const Vector signed_rest = Vector(rest + low_base) - Vector(low_base);
    low += signed_rest & ((std::uint64_t{1} << 52) - 1);
    high += Vector(rounded) - Vector(high_base) - (signed_rest >> 63);
  }
  static Vector small_product(Vector a, Vector b) {
    return Vector(_mm256_mul_epu32(__m256i(a), __m256i(b)));
  }
  static Vector add_small_product(Vector c, Vector a, Vector b) { return c + small_product(a, b); }
  static Vector subtract_once(Vector x, Vector p) {
    return Vector(_mm256_blendv_pd(__m256d(x - p), __m256d(x), __m256d(x - p)));
  }
  static Vector subtract_if_high(Vector x, Vector w) {
    return Vector(_mm256_blendv_pd(__m256d(x), __m256d(x - w), __m256d(x)));
  }
};

}  // namespace

const Kernels avx2_kernels = KernelBodies<Avx2>::table("avx2");

}  // namespace tacit
