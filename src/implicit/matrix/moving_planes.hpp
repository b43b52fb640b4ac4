#pragma once

#include "implicit/matrix/rows.hpp"

/// The matrix of moving planes of a net. Each column holds the coefficients of a polynomial in s
/// and t that is linear in x, y and z, and is zero where those are the map's point at (s, t).
///
/// With F = (X - x W, Y - y W, Z - z W), the first 2mn columns are Dixon's, the coefficients of
/// a^p b^q in det(F(s, t), F(s, b), F(a, b)) / ((s - a) (t - b)). Then come Sylvester's, which are
/// s^i t^j F_k. A curve has only the m columns of Bézout's matrix. Whatever builds a matrix throws
/// `LimitError` if that would take more than 2 GB.
namespace tacit::matrix {

/// As `MatrixRecipe::net`: three arrays of one column for a curve, and four for a surface.
using PowerNet = std::vector<IntegerRows>;

/// Where rows and columns stand in the matrix of a net of bidegree (m, n).
struct Layout {
  std::size_t m;
  std::size_t n;

  template <class Number>
  explicit Layout(const Rows<Number>& polynomial)
      : m(polynomial.size() - 1), n(polynomial.front().size() - 1) {}

  /// Dixon's or Bézout's matrix is square.
  [[nodiscard]] std::size_t dixon_size() const { return n == 0 ? m : 2 * m * n; }
  [[nodiscard]] std::size_t column_count() const { return dixon_size() + 3 * m * n; }
  /// The rows that these columns can reach.
  [[nodiscard]] std::size_t row_count(const Places& columns) const;
  /// That of s^i t^j.
  [[nodiscard]] std::size_t row(std::size_t i, std::size_t j) const { return i + 2 * m * j; }
  /// That of s^i t^j F_k, for i < m and j < n.
  [[nodiscard]] std::size_t sylvester_column(std::size_t i, std::size_t j, std::size_t k) const {
    return dixon_size() + 3 * (i + m * j) + k;
  }
  /// On the degree of any determinant of these columns, which ascend. Sylvester's three columns for
  /// one monomial count once, since the parts of them that vary are parallel.
  [[nodiscard]] std::size_t degree_bound(const Places& columns) const;
};

/// Throws at once what the exact columns would throw.
void require_room_for_entries(const PowerNet& net);

/// F at a point modulo a prime.
[[nodiscard]] std::vector<Rows<Word>> differences_at(const PowerNet& net,
                                                     std::span<const Word> point,
                                                     const WordField& field);

/// Some columns at a point modulo a prime. This takes no long integer.
[[nodiscard]] Rows<Word> moving_planes_at(const PowerNet& net, const Places& columns,
                                          std::span<const Word> point, const WordField& field,
                                          const Control& control);

/// F at a point in homogeneous coordinates, times the last of those.
[[nodiscard]] PowerNet differences_at(const PowerNet& net, std::span<const Integer> point);

/// Some columns at such a point, each times a power of its last coordinate.
[[nodiscard]] IntegerRows moving_planes_at(const PowerNet& net, const Places& columns,
                                           std::span<const Integer> point);

/// Some columns, exactly.
[[nodiscard]] Pencil moving_planes(const PowerNet& net, const Places& columns,
                                   const Control& control);

}  // namespace tacit::matrix
