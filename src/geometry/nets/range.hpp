#pragma once

#include "geometry/nets/vector3.hpp"

#include <algorithm>

namespace tacit {

/// An interval whose arithmetic rounds to nearest. It bounds a short formula if the arguments were
/// first widened by some ulps of their sizes, as the ranges of a `RoundedNet` are.
struct Range {
  double low = HUGE_VAL;  ///< it starts empty
  double high = -HUGE_VAL;

  void add(const Range& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  void add(double value) { add({value, value}); }

  [[nodiscard]] double middle() const { return (low + high) / 2; }
  [[nodiscard]] double radius() const { return (high - low) / 2; }
  /// The greatest absolute value.
  [[nodiscard]] double size() const { return std::max(-low, high); }
  [[nodiscard]] bool contains(double value) const { return low <= value && value <= high; }
  [[nodiscard]] Range widened(double margin) const { return {low - margin, high + margin}; }

  friend Range operator+(const Range& a, const Range& b) {
    return {a.low + b.low, a.high + b.high};
  }
  friend Range operator-(const Range& a, const Range& b) {
    return {a.low - b.high, a.high - b.low};
  }
  friend Range operator*(double a, const Range& b) {
    return {std::min(a * b.low, a * b.high), std::max(a * b.low, a * b.high)};
  }
  friend Range operator*(const Range& a, const Range& b) {
    Range product = a.low * b;
    product.add(a.high * b);
    return product;
  }
};

using RangeVector = VectorOf<Range>;

[[nodiscard]] inline Vector3 middle_of(const RangeVector& a) {
  return {a[0].middle(), a[1].middle(), a[2].middle()};
}
[[nodiscard]] inline Vector3 radii_of(const RangeVector& a) {
  return {a[0].radius(), a[1].radius(), a[2].radius()};
}
/// A bound on the length of its vectors.
[[nodiscard]] inline double size_of(const RangeVector& a) {
  return norm({a[0].size(), a[1].size(), a[2].size()});
}

}  // namespace tacit
