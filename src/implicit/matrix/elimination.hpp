#pragma once

#include "base/random.hpp"
#include "implicit/matrix/rows.hpp"

#include <optional>

/// Linear algebra by FLINT and Arb. Matrices have at least one row.
namespace tacit::matrix {

/// A prime for a proof. It is so short that sums of products fit in a word.
[[nodiscard]] WordField random_field(Random& random);

/// A largest minor that is not zero. Each of its columns is the first that is independent of those
/// before it.
[[nodiscard]] Minor largest_minor(const Rows<Word>& rows, const WordField& field);

/// A proved basis of the vectors c with c A = 0 over Q. It has one vector for each row that depends
/// on earlier ones, and all have the same entry at that row. The time follows the length of the
/// answer, which is often far below that of a determinant.
[[nodiscard]] IntegerRows row_relations(const IntegerRows& rows);

/// Exactly.
[[nodiscard]] int determinant_sign(const IntegerRows& rows);

/// A real number, and a bound on its distance from that double.
struct RoundedEntry {
  double value = 0;
  double error = 0;
};

/// The X with A X = B, in balls of so many bits. Nothing, if those are too few.
[[nodiscard]] std::optional<Rows<RoundedEntry>> rounded_solution(const IntegerRows& a,
                                                                 const IntegerRows& b, long bits);

}  // namespace tacit::matrix
