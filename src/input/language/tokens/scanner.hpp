#pragma once

#include "input/language/tokens/token.hpp"

#include <span>

namespace tacit {

/// Whether 2e3 and 2d-1 are numbers. In Singular they are monomials and sums.
enum class PowersOfTen { read, left };

/// Cuts a text, after `plain_symbols`, into tokens. It drops blanks and # comments, and refuses
/// nothing: what a character means is for the later stages to say.
[[nodiscard]] std::vector<Token> scan(std::string_view text, std::size_t first_line = 1,
                                      PowersOfTen powers = PowersOfTen::read);

/// Whether the tokens start with these spellings, which have spaces between them. # stands for any
/// whole number, ? for any name, and ' for any string.
[[nodiscard]] bool starts_as(std::span<const Token> tokens, std::string_view pattern);

}  // namespace tacit
