#include "implicit/matrix/elimination.hpp"

#include "algebra/arithmetic/flint_matrix.hpp"
#include "algebra/arithmetic/flint_pool.hpp"
#include "algebra/arithmetic/primes.hpp"

#include <flint/fmpq_mat.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#if __FLINT_RELEASE >= 30000
#include <flint/arb_mat.h>
#else
#include <arb_mat.h>
#endif

#include <algorithm>
#include <iterator>

namespace tacit::matrix {
namespace {

using FractionMatrix = FlintMatrix<fmpq_mat_struct, fmpq_mat_init, fmpq_mat_clear>;

class WholeMatrix : public FlintMatrix<fmpz_mat_struct, fmpz_mat_init, fmpz_mat_clear> {
 public:
  using FlintMatrix::FlintMatrix;
  /// The transpose of a part of `rows`.
  WholeMatrix(const IntegerRows& rows, const Places& down, const Places& across)
      : FlintMatrix(across.size(), down.size()) {
    free_flint_pool_with_thread();
    for (std::size_t i = 0; i < down.size(); ++i) {
      for (std::size_t j = 0; j < across.size(); ++j)
        fmpz_set_mpz(entry(j, i), rows[down[i]][across[j]].get_mpz_t());
    }
  }

  [[nodiscard]] fmpz* entry(std::size_t i, std::size_t j) {
    return fmpz_mat_entry(get(), static_cast<slong>(i), static_cast<slong>(j));
  }
};

class RealBalls : public FlintMatrix<arb_mat_struct, arb_mat_init, arb_mat_clear> {
 public:
  using FlintMatrix::FlintMatrix;
  RealBalls(const IntegerRows& rows, long bits) : FlintMatrix(rows.size(), rows.front().size()) {
    free_flint_pool_with_thread();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < rows[i].size(); ++j) {
        arf_set_mpz(arb_midref(entry(i, j)), rows[i][j].get_mpz_t());
        arb_set_round(entry(i, j), entry(i, j), bits);
      }
    }
  }

  [[nodiscard]] arb_struct* entry(std::size_t i, std::size_t j) {
    return arb_mat_entry_ptr(get(), static_cast<slong>(i), static_cast<slong>(j));
  }
};

/// The combinations of the minor's rows with each other row that vanish on the minor's columns.
IntegerRows relations_on(const IntegerRows& rows, const Minor& minor) {
  Places others;
  std::ranges::set_difference(first_places(rows.size()), minor.rows, std::back_inserter(others));
  if (others.empty()) return {};
  WholeMatrix square(rows, minor.rows, minor.columns);
  WholeMatrix sides(rows, others, minor.columns);
  FractionMatrix fractions(minor.rows.size(), others.size());
  if (fmpz_mat_is_zero(sides.get()) == 0)
    fmpq_mat_solve_fmpz_mat_multi_mod(fractions.get(), square.get(), sides.get());
  WholeMatrix denominator(1, 1);
  fmpq_mat_get_fmpz_mat_matwise(sides.get(), denominator.entry(0, 0), fractions.get());
  fmpz_neg(denominator.entry(0, 0), denominator.entry(0, 0));
  IntegerRows relations(others.size(), std::vector<Integer>(rows.size()));
  for (std::size_t k = 0; k < others.size(); ++k) {
    fmpz_get_mpz(relations[k][others[k]].get_mpz_t(), denominator.entry(0, 0));
    for (std::size_t i = 0; i < minor.rows.size(); ++i)
      fmpz_get_mpz(relations[k][minor.rows[i]].get_mpz_t(), sides.entry(i, k));
  }
  return relations;
}

bool is_relation(const std::vector<Integer>& weights, const IntegerRows& rows) {
  Integer sum;
  for (std::size_t j = 0; j < rows.front().size(); ++j) {
    for (std::size_t i = 0; i < rows.size(); ++i)
      mpz_addmul(sum.get_mpz_t(), weights[i].get_mpz_t(), rows[i][j].get_mpz_t());
    if (sum != 0) return false;
  }
  return true;
}

}  // namespace

WordField random_field(Random& random) { return WordField(random_prime(28, random)); }

Minor largest_minor(const Rows<Word>& rows, const WordField& field) {
  if (rows.front().empty()) return {};
  ResidueMatrix echelon(rows, field.prime());
  std::vector<slong> order(rows.size());
  const auto rank = static_cast<std::size_t>(nmod_mat_lu(order.data(), echelon.get(), 0));
  Minor minor;
  // Row i of the result has L before its column i, and from there on a row of U.
  for (std::size_t i = 0, column = 0; i < rank; ++i, ++column) {
    while (echelon.row(i)[column] == 0) ++column;
    minor.rows.push_back(static_cast<std::size_t>(order[i]));
    minor.columns.push_back(column);
  }
  std::ranges::sort(minor.rows);
  return minor;
}

IntegerRows row_relations(const IntegerRows& rows) {
  // The minor bounds the rank from below and the relations from above. Few primes miss it.
  for (Random random(rows.size());;) {
    const WordField field = random_field(random);
    const auto [columns, independent] = largest_minor(transposed(reduced(rows, field)), field);
    IntegerRows relations = relations_on(rows, {independent, columns});
    if (std::ranges::all_of(relations, [&](const auto& c) { return is_relation(c, rows); }))
      return relations;
  }
}

int determinant_sign(const IntegerRows& rows) {
  if (!row_relations(rows).empty()) return 0;
  RealBalls determinant(1, 1);
  for (long bits = 128; arb_contains_zero(determinant.entry(0, 0)) != 0; bits *= 2)
    arb_mat_det(determinant.entry(0, 0), RealBalls(rows, bits).get(), bits);
  return arb_is_positive(determinant.entry(0, 0)) != 0 ? 1 : -1;
}

std::optional<Rows<RoundedEntry>> rounded_solution(const IntegerRows& a, const IntegerRows& b,
                                                   long bits) {
  RealBalls x(b.size(), b.front().size());
  if (arb_mat_solve(x.get(), RealBalls(a, bits).get(), RealBalls(b, bits).get(), bits) == 0)
    return std::nullopt;
  Rows<RoundedEntry> solution(b.size(), std::vector<RoundedEntry>(b.front().size()));
  RealBalls scratch(1, 1);
  arb_struct* const rest = scratch.entry(0, 0);
  for (std::size_t i = 0; i < solution.size(); ++i) {
    for (std::size_t j = 0; j < solution[i].size(); ++j) {
      auto& [value, error] = solution[i][j];
      value = arf_get_d(arb_midref(x.entry(i, j)), ARF_RND_NEAR);
      arb_set_d(rest, value);
      arb_sub(rest, rest, x.entry(i, j), bits);
      arb_get_mag(arb_radref(x.entry(i, j)), rest);
      error = mag_get_d(arb_radref(x.entry(i, j)));  // which rounds up
    }
  }
  return solution;
}

}  // namespace tacit::matrix
