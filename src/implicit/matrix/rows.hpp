#pragma once

#include "algebra/arithmetic/word_field.hpp"

#include <tacit/matrix.hpp>

#include <numeric>
#include <span>
#include <vector>

/// The matrix form. docs/matrix.md has its formula, and docs/certificate.md its proof.
namespace tacit::matrix {

template <class Number>
using Rows = std::vector<std::vector<Number>>;
using Places = std::vector<std::size_t>;

/// A matrix that is linear in the coordinates: the coefficient of each, then the constant part.
using Pencil = std::vector<IntegerRows>;

/// The rows and the columns of a square submatrix, ascending.
struct Minor {
  Places rows;
  Places columns;
  bool operator==(const Minor&) const = default;
};

/// 0, 1, ..., count - 1.
[[nodiscard]] inline Places first_places(std::size_t count) {
  Places places(count);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

template <class Item>
[[nodiscard]] std::vector<Item> picked(const std::vector<Item>& items, const Places& places) {
  std::vector<Item> some;
  some.reserve(places.size());
  for (const std::size_t place : places) some.push_back(items[place]);
  return some;
}

template <class Number>
[[nodiscard]] Rows<Number> transposed(Rows<Number> rows) {
  Rows<Number> columns(rows.front().size(), std::vector<Number>(rows.size()));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < columns.size(); ++j) std::swap(columns[j][i], rows[i][j]);
  }
  return columns;
}

[[nodiscard]] inline Integer dot(const std::vector<Integer>& a, const std::vector<Integer>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), Integer());
}

[[nodiscard]] Rows<Word> reduced(const IntegerRows& rows, const WordField& field);
void reduce_in_place(IntegerRows& rows, const WordField& field);

/// The matrices side by side.
[[nodiscard]] IntegerRows side_by_side(Pencil matrices);

/// The matrix at a point in homogeneous coordinates.
[[nodiscard]] IntegerRows matrix_at(std::span<const IntegerRows> pencil,
                                    std::span<const Integer> point);

/// Homogeneous coordinates whose last is positive.
[[nodiscard]] std::vector<Integer> homogeneous_point(std::span<const Rational> point);

}  // namespace tacit::matrix
