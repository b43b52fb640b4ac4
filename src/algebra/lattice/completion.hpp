#pragma once

#include "algebra/lattice/moves.hpp"

#include <functional>

namespace tacit {

/// An order on the monomials in the first coordinates of a lattice. The projection on those must
/// be one to one.
struct MoveOrder {
  /// Whether the positive part of a projected move is the larger. It is not for the zero vector.
  std::function<bool(MoveSpan)> leads;
  /// A positive weight for each of those coordinates. Pairs are treated by ascending degree.
  std::vector<Entry> weights;
  /// Those that have a positive weight in some nonnegative grading of the projected lattice.
  std::vector<bool> is_bounded;
  /// Whether both terms of each move have the same degree. The basis is then complete below the
  /// current degree, so a binomial whose terms share a variable reduces to zero.
  bool is_graded = false;
};

/// The reduced Gröbner basis of the projected lattice's ideal, from moves that generate that ideal.
/// The moves keep all their coordinates, and the positive part of each leads.
///
/// This is Buchberger's algorithm on vectors, with the criteria of Hemmecke and Malkin, "Computing
/// generating sets of lattice ideals and Markov bases of lattices".
[[nodiscard]] std::vector<Move> lattice_basis(const std::vector<Move>& generators,
                                              const MoveOrder& order, const Control& control);

}  // namespace tacit
