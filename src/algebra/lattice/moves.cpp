#include "algebra/lattice/moves.hpp"

#include <tacit/errors.hpp>

#include <algorithm>

namespace tacit {

void subtract_multiple(Move& target, MoveSpan move, Entry times) {
  for (std::size_t v = 0; v < target.size(); ++v) {
    const __int128_t entry = target[v] - __int128_t{times} * move[v];
    if (entry > largest_entry || entry < -largest_entry)
      throw LimitError("an exponent exceeds the limit of 2^61");
    target[v] = static_cast<Entry>(entry);
  }
}

void negate(Move& move) {
  for (Entry& entry : move) entry = -entry;
}

Degree checked_sum(Degree a, Degree b) {
  if (__builtin_add_overflow(a, b, &a)) throw LimitError("a degree exceeds the limit of 2^127");
  return a;
}

Degree degree_of(MoveSpan move, std::span<const Entry> weights) {
  Degree degree = 0;
  for (std::size_t v = 0; v < weights.size(); ++v)
    degree = checked_sum(degree, Degree{std::max<Entry>(move[v], 0)} * weights[v]);
  return degree;
}

Entry times_dividing(MoveSpan move, MoveSpan monomial) {
  Entry times = largest_entry;
  for (std::size_t v = 0; v < move.size(); ++v) {
    if (move[v] <= 0) continue;
    if (monomial[v] < move[v]) return 0;
    if (times > 1) times = monomial[v] < 2 * move[v] ? 1 : std::min(times, monomial[v] / move[v]);
  }
  return times;
}

std::uint64_t support(MoveSpan move, int sign) {
  std::uint64_t bits = 0;
  for (std::size_t v = 0; v < move.size(); ++v)
    bits |= static_cast<std::uint64_t>(sign * move[v] > 0) << v % 64;
  return bits;
}

std::vector<Move> knapsack_generators(std::span<const Entry> weights) {
  std::vector<Move> moves;
  for (const Entry weight : weights.subspan(1)) {
    Move& move = moves.emplace_back(weights.size());
    move[0] = -weight;
    move[moves.size()] = 1;
  }
  return moves;
}

}  // namespace tacit
