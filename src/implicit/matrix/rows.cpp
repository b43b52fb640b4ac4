#include "implicit/matrix/rows.hpp"

#include "algebra/arithmetic/integers.hpp"

#include <algorithm>
#include <iterator>

namespace tacit::matrix {

Rows<Word> reduced(const IntegerRows& rows, const WordField& field) {
  Rows<Word> residues;
  residues.reserve(rows.size());
  for (const std::vector<Integer>& row : rows) {
    std::ranges::transform(row, residues.emplace_back(row.size()).begin(),
                           [&](const Integer& x) { return field.reduce(x); });
  }
  return residues;
}

void reduce_in_place(IntegerRows& rows, const WordField& field) {
  for (std::vector<Integer>& row : rows) {
    for (Integer& x : row) x = field.reduce(x);
  }
}

IntegerRows side_by_side(Pencil matrices) {
  IntegerRows all(matrices.front().size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].reserve(matrices.size() * matrices.front()[i].size());
    for (IntegerRows& matrix : matrices) std::ranges::move(matrix[i], std::back_inserter(all[i]));
  }
  return all;
}

IntegerRows matrix_at(std::span<const IntegerRows> pencil, std::span<const Integer> point) {
  IntegerRows sum(pencil[0].size(), std::vector<Integer>(pencil[0][0].size()));
  for (std::size_t k = 0; k < pencil.size(); ++k) {
    for (std::size_t i = 0; i < sum.size(); ++i) {
      for (std::size_t j = 0; j < sum[i].size(); ++j)
        mpz_addmul(sum[i][j].get_mpz_t(), point[k].get_mpz_t(), pencil[k][i][j].get_mpz_t());
    }
  }
  return sum;
}

std::vector<Integer> homogeneous_point(std::span<const Rational> point) {
  std::vector<Rational> all(point.begin(), point.end());
  all.emplace_back(1);
  return without_denominators(all);
}

}  // namespace tacit::matrix
