#pragma once

#include <tacit/control.hpp>
#include <tacit/knapsack.hpp>

#include <cstdint>
#include <span>
#include <vector>

/// Binomials as integer vectors. The positive entries of a move are the exponents of its leading
/// term, and the negative ones those of its other term. In a knapsack, entry 0 belongs to t.
namespace tacit {

using Entry = std::int64_t;
using Move = Knapsack::Move;
using MoveSpan = std::span<const Entry>;

/// No entry is larger in magnitude, so two can be added.
constexpr Entry largest_entry = Entry{1} << 61;

/// target -= times * move. Throws `LimitError` if an entry would pass `largest_entry`.
void subtract_multiple(Move& target, MoveSpan move, Entry times);

void negate(Move& move);

using Degree = __int128_t;

/// Throws `LimitError` if it does not fit.
[[nodiscard]] Degree checked_sum(Degree a, Degree b);

/// Of the leading term, in as many entries as there are weights.
[[nodiscard]] Degree degree_of(MoveSpan move, std::span<const Entry> weights);

/// How often the leading term of `move` divides the monomial of the positive entries of `monomial`.
[[nodiscard]] Entry times_dividing(MoveSpan move, MoveSpan monomial);

/// Bit v % 64 is set if entry v has this sign.
[[nodiscard]] std::uint64_t support(MoveSpan move, int sign);

/// The moves x_i - t^(a_i), each with x_i leading. The weights are 1 for t, and then the a_i.
[[nodiscard]] std::vector<Move> knapsack_generators(std::span<const Entry> weights);

/// The test set by the generic walk from the order in which the generators are a basis.
[[nodiscard]] std::vector<Move> complete_by_walk(std::span<const Entry> weights,
                                                 const Control& control);

}  // namespace tacit
