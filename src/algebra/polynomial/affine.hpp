#pragma once

#include <tacit/polynomial.hpp>

#include <optional>

namespace tacit {

/// f with slope x + offset for the variable x, times d^k. Here d is the least common denominator of
/// the two numbers, and k is `degree` or else that of f in x. The terms are distinct, but in no
/// fixed order.
[[nodiscard]] Polynomial with_affine_for(const Polynomial& f, std::size_t variable,
                                         const Rational& slope, const Rational& offset,
                                         std::optional<Exponent> degree = {});

/// f with 1 / x for the variable x, times x^degree, in the given order of its terms.
[[nodiscard]] Polynomial with_reciprocal_for(const Polynomial& f, std::size_t variable,
                                             Exponent degree);

/// f with the variable places[v] for each variable v, in descending grevlex.
[[nodiscard]] Polynomial with_variables_at(const Polynomial& f,
                                           std::span<const std::size_t> places);

}  // namespace tacit
