#pragma once

#include "base/strings.hpp"
#include "output/export/exporter.hpp"

/// Exact equations as input for computer algebra systems. Variables keep their names if each is a
/// small letter with perhaps some digits. Others could be code or reserved, and become x1, x2, ...
namespace tacit {

[[nodiscard]] std::string write_singular(const Subject& subject, const Language& language);
[[nodiscard]] std::string write_macaulay2(const Subject& subject, const Language& language);
[[nodiscard]] std::string write_sympy(const Subject& subject, const Language& language);
[[nodiscard]] std::string write_latex(const Subject& subject, const Language& language);
[[nodiscard]] std::string write_mathematica(const Subject& subject, const Language& language);
[[nodiscard]] std::string write_numpy(const Subject& subject, const Language& language);
extern const std::string_view numpy_preamble;

/// The texts of some polynomials, with these names for their variables.
[[nodiscard]] std::vector<std::string> spelled(std::vector<Polynomial> polynomials,
                                               const std::vector<std::string>& names);

/// A literal for Python, which refuses decimals of over 4,300 digits.
[[nodiscard]] std::string python_array(const Integer& number);
/// Nested lists of those.
template <class Items>
[[nodiscard]] std::string python_array(const Items& items) {
  return '[' + join(items, ", ", [](const auto& item) { return python_array(item); }) + ']';
}

/// What follows `ring R =` in Singular, for polynomials up to some degree.
[[nodiscard]] std::string singular_ring(std::uint64_t characteristic, const std::string& variables,
                                        std::uint64_t degree);

}  // namespace tacit
