#pragma once

#include <array>
#include <cmath>
#include <type_traits>

/// Vectors and matrices of three, over doubles, rationals, balls or any other ring. Arguments in
/// braces are taken as doubles.
namespace tacit {

template <class Number>
struct VectorOf : std::array<Number, 3> {
  friend VectorOf operator+(const VectorOf& a, const VectorOf& b) {
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
  }
  friend VectorOf operator-(const VectorOf& a, const VectorOf& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  }
  friend VectorOf operator-(const VectorOf& a) { return {-a[0], -a[1], -a[2]}; }
  friend VectorOf operator*(const Number& s, const VectorOf& a) {
    return {s * a[0], s * a[1], s * a[2]};
  }
  friend VectorOf operator/(const VectorOf& a, const Number& s) {
    return {a[0] / s, a[1] / s, a[2] / s};
  }
};

using Vector3 = VectorOf<double>;

/// The vector of f at each coordinate, as in another kind of number.
template <class Number, class Function>
[[nodiscard]] VectorOf<std::invoke_result_t<Function, const Number&>> mapped(
    const std::array<Number, 3>& a, Function f) {
  return {f(a[0]), f(a[1]), f(a[2])};
}

template <class Number = double>
[[nodiscard]] inline Number dot(const VectorOf<Number>& a, const VectorOf<Number>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <class Number = double>
[[nodiscard]] inline VectorOf<Number> cross(const VectorOf<Number>& a, const VectorOf<Number>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

template <class Number = double>
[[nodiscard]] inline Number squared(const VectorOf<Number>& a) {
  return dot(a, a);
}

template <class Number = double>
[[nodiscard]] inline Number norm(const VectorOf<Number>& a) {
  using std::sqrt;
  return sqrt(dot(a, a));
}

[[nodiscard]] inline Vector3 sizes_of(const Vector3& a) {
  return {std::abs(a[0]), std::abs(a[1]), std::abs(a[2])};
}

/// Slower than `norm`, but right where the squares would overflow or underflow.
[[nodiscard]] inline double length(const Vector3& a) { return std::hypot(a[0], a[1], a[2]); }

/// The unit vector in the direction of a. Zero stays zero.
[[nodiscard]] inline Vector3 normalized(const Vector3& a) {
  const double size = length(a);
  return size > 0 ? a / size : a;
}

/// Some unit vector at a right angle to a.
[[nodiscard]] inline Vector3 perpendicular_to(const Vector3& a) {
  return normalized(std::abs(a[0]) > std::abs(a[2]) ? Vector3{-a[1], a[0], 0}
                                                    : Vector3{0, -a[2], a[1]});
}

/// A matrix, by rows.
template <class Number>
using MatrixOf = std::array<VectorOf<Number>, 3>;
using Matrix3 = MatrixOf<double>;

/// In a large batch of sources GCC would call it, which costs a search a twentieth of its time.
template <class Number = double>
[[nodiscard, gnu::always_inline]] inline VectorOf<Number> times(const MatrixOf<Number>& m,
                                                                const VectorOf<Number>& v) {
  return {dot(m[0], v), dot(m[1], v), dot(m[2], v)};
}

template <class Number = double>
[[nodiscard]] inline VectorOf<Number> transposed_times(const MatrixOf<Number>& m,
                                                       const VectorOf<Number>& v) {
  return v[0] * m[0] + v[1] * m[1] + v[2] * m[2];
}

template <class Number = double>
[[nodiscard]] inline MatrixOf<Number> transposed(const MatrixOf<Number>& m) {
  return {{{m[0][0], m[1][0], m[2][0]}, {m[0][1], m[1][1], m[2][1]}, {m[0][2], m[1][2], m[2][2]}}};
}

template <class Number = double>
[[nodiscard]] inline Number determinant(const MatrixOf<Number>& m) {
  return dot(m[0], cross(m[1], m[2]));
}

/// The transposed inverse, times the determinant.
template <class Number = double>
[[nodiscard]] inline MatrixOf<Number> cofactors(const MatrixOf<Number>& m) {
  return {cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])};
}

}  // namespace tacit
