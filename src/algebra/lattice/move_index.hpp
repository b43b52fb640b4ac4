#pragma once

#include "algebra/lattice/moves.hpp"

#include <optional>
#include <vector>

namespace tacit {

/// A growing list of moves, which finds one whose leading term divides a monomial.
///
/// Test sets hold long families in which one exponent rises as another falls, so supports tell
/// little. The moves are kept in k-d trees whose nodes know the least exponents below them. Trees
/// are merged as in a binary counter, which keeps them balanced.
class MoveIndex {
 public:
  /// Only the first `used` entries of a move count as exponents.
  MoveIndex(std::size_t width, std::size_t used) : width_(width), used_(used) {}
  /// There must be a move. All entries count.
  explicit MoveIndex(const std::vector<Move>& moves);

  [[nodiscard]] std::size_t size() const { return entries_.size() / width_; }
  /// The view lasts until the next insertion.
  [[nodiscard]] MoveSpan operator[](std::size_t i) const {
    return {entries_.data() + i * width_, width_};
  }

  void insert(MoveSpan move);
  /// Takes move i out of all searches. Its entries are lost.
  void retire(std::size_t i) { entries_[i * width_] = largest_entry + 1; }

  /// A move other than `except` whose leading term divides the positive part of `monomial`.
  [[nodiscard]] std::optional<std::size_t> find(MoveSpan monomial,
                                                std::size_t except = ~std::size_t{0}) const;

  /// Reduces the positive part of `monomial` by one move, as often as that goes at once.
  /// Returns whether there was such a move.
  bool reduce_once(Move& monomial) const;

  /// Reduces the other term of move i in full. Its leading term, which must be minimal, stays.
  void reduce_tail(std::size_t i, const Control& control);

 private:
  /// Node k has the children 2k + 1 and 2k + 2, which halve its range of `members`.
  struct Tree {
    std::vector<std::uint32_t> members;
    std::vector<Entry> least;  ///< for each node, the least entry in each place
  };

  /// A monomial, and a bit for each variable that it lacks.
  struct Query {
    MoveSpan monomial;
    std::uint64_t missing;
    std::size_t except;
  };

  /// Trees prune little in many dimensions, where supports tell much. There the list is scanned.
  [[nodiscard]] bool has_trees() const { return used_ <= 16; }
  [[nodiscard]] bool matches(std::size_t i, const Query& query) const;
  void plant(std::vector<std::uint32_t> members);
  void build(Tree& tree, std::size_t node, std::span<std::uint32_t> members) const;
  [[nodiscard]] std::optional<std::size_t> search(const Tree& tree, std::size_t node,
                                                  std::span<const std::uint32_t> members,
                                                  const Query& query) const;

  std::size_t width_;
  std::size_t used_;
  std::vector<Entry> entries_;
  std::vector<std::uint64_t> supports_;  ///< of the leading terms
  std::vector<Tree> trees_;  ///< by descending size, so the oldest moves are tried first
};

}  // namespace tacit
