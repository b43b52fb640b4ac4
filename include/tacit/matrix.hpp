#pragma once

#include <tacit/control.hpp>
#include <tacit/implicitize.hpp>
#include <tacit/patch.hpp>
#include <tacit/polynomial.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tacit {

using IntegerRows = std::vector<std::vector<Integer>>;

/// The arrays A, B, C and D of the square matrix x A + y B + z C + D. In two variables C is zero.
using LinearMatrix = std::array<IntegerRows, 4>;

/// What a record stores of a matrix form. docs/matrix.md has the formula that rebuilds the matrix.
struct MatrixRecipe {
  std::vector<std::string> variables;
  /// The numerators of the map, then its denominator. Entry [i][j] is the coefficient of s^i t^j.
  std::vector<IntegerRows> net;
  /// Those that are taken of the net's matrix of moving planes, ascending from 0.
  std::vector<std::size_t> rows;
  std::vector<std::size_t> columns;
  /// The numerator and the denominator of s(u), and those of t(v), by ascending powers. It is
  /// empty if s is u and t is v.
  std::vector<IntegerRows> inner = {};
  /// For a curve in space, the a, b, c and d of its plane a x + b y + c z + d = 0. The net lacks
  /// the first coordinate that occurs there.
  std::vector<Integer> plane = {};
  /// A prime that the net is reduced by, or 0.
  std::uint64_t modulus = 0;
  /// The changes of s and t, other than the identity, that leave the net's map as it is. Each has
  /// the numerator and the denominator of the new s, then of the new t, by the terms 1, s and t.
  std::vector<IntegerRows> symmetries = {};
  /// For formulas, what u and v stand for, such as "tan(t/2)". It is empty for a control net.
  std::vector<std::string> parameters = {};
};

/// On the surface, a parameter is det(numerator) / det(denominator) wherever the latter is not 0.
struct Inversion {
  LinearMatrix numerator;
  LinearMatrix denominator;
};

/// The implicit equation of a plane curve or a surface, as the determinant of a matrix that is
/// linear in the coordinates. `implicitize` gives it for `Form::matrix`.
///
/// It is immutable, cheap to copy and safe to use from many threads. A point of the wrong length or
/// with a coordinate that is not finite throws `ArgumentError`, as does any point modulo a prime.
class MatrixForm {
 public:
  /// Proves nothing; `verify` does. Throws `ArgumentError` if the arrays do not fit together.
  explicit MatrixForm(MatrixRecipe recipe);
  /// The form in a record, which is one line of JSON. Throws `InputError`, also if it has none.
  [[nodiscard]] static MatrixForm of_record(std::string_view json);

  [[nodiscard]] const MatrixRecipe& recipe() const;
  /// The number of rows.
  [[nodiscard]] std::size_t size() const { return recipe().rows.size(); }
  /// That of the implicit equation.
  [[nodiscard]] std::size_t degree() const;
  /// The determinant is a constant times the equation to this power. It is 1 unless a symmetry
  /// makes the net cover its surface several times.
  [[nodiscard]] std::size_t power() const { return recipe().symmetries.size() + 1; }

  /// They are computed when they are first needed, and then kept.
  [[nodiscard]] const LinearMatrix& entries() const;

  /// The exact sign of the determinant at a point: -1, 0 or 1. Where that is 0 off the plane of a
  /// curve in space, it is the sign of the plane's equation.
  [[nodiscard]] int sign(std::span<const double> point) const;
  [[nodiscard]] int sign(std::span<const Rational> point) const;

  /// The u and v, or the u of a curve, at which the patch has exactly this point. They may be
  /// outside the unit square. There are none off the surface, or if they are irrational or
  /// infinite. Of the several that a multiple cover has, those nearest to the unit square are
  /// given.
  [[nodiscard]] std::optional<std::vector<Rational>> parameters(
      std::span<const Rational> point) const;

  /// The formula for each parameter. Throws `Error` for a multiple cover, which has none.
  [[nodiscard]] std::vector<Inversion> inversion() const;

  /// The polynomial that `Form::expanded` gives. Throws `LimitError` if it is estimated to have
  /// more digits than `size_limit`, and `Timeout` and `Interrupted`.
  [[nodiscard]] Polynomial expand(const Control& control = {}, double size_limit = 2e8) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// Decides whether the determinant is a constant times that power of the patch's equation.
[[nodiscard]] Verdict verify(const Patch& patch, const MatrixForm& form,
                             const Control& control = {});

}  // namespace tacit
