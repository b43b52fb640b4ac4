#pragma once

#include <cstddef>

/// What an input file may hold. docs/input.md states the same figures.
namespace tacit::limits {

constexpr std::size_t file_bytes = std::size_t{1} << 32;
constexpr std::size_t patches = 10'000'000;
constexpr std::size_t vertices = 100'000'000;
constexpr std::size_t patch_degree = 100;  ///< in each direction
constexpr std::size_t variables = 500;
constexpr std::size_t nesting = 200;
constexpr std::size_t exponent = 1'000'000'000;
constexpr std::size_t angle_multiple = 1000;
constexpr std::size_t power_of_ten = 10'000;
constexpr std::size_t digits = 2'000'000;  ///< of a number, as written or once expanded

/// Expanding the expressions of a file may take this many machine words of results, plus
/// `expansion_words_per_byte` for each byte that is written out.
constexpr double expansion_words = 2e7;
constexpr double expansion_words_per_byte = 400;

}  // namespace tacit::limits
