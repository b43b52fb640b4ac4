#include "arithmetic/kernel_bodies.hpp"

namespace tacit {
namespace {

struct Portable {
  using Vector = std::uint64_t;
  static constexpr std::size_t width = 1;

  static void add_product(Vector& low, Vector& high, Vector a, Vector b) {
    const __uint128_t product = static_cast<__uint128_t>(a) * b;
    low += static_cast<Vector>(product) & ((Vector{1} << 52) - 1);
    high += static_cast<Vector>(product >> 52);
  }
  static Vector small_product(Vector a, Vector b) { return a * b; }
  static Vector add_small_product(Vector c, Vector a, Vector b) { return c + small_product(a, b); }
  static Vector subtract_once(Vector x, Vector p) { return x >= p ? x - p : x; }
  static Vector subtract_if_high(Vector x, Vector w) { return x - (w & -(x >> 63)); }
};

}  // namespace

const Kernels portable_kernels = KernelBodies<Portable>::table("portable");

}  // namespace tacit
