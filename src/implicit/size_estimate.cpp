#include "implicit/size_estimate.hpp"

#include "algebra/arithmetic/crt.hpp"
#include "algebra/polynomial/terms.hpp"
#include "implicit/certify/exponentials.hpp"

#include <algorithm>
#include <cmath>

namespace tacit {

SizeEstimate SizeEstimate::modulo(std::uint64_t modulus) const {
  if (modulus == 0) return *this;
  return {degree, terms, std::ceil(std::log10(static_cast<double>(modulus)))};
}

double digits_of(const Polynomial& f) {
  return static_cast<double>(std::max<std::size_t>(bit_length(one_norm(f)), 1) - 1) * std::log10(2);
}

double degree_bound(const Parametrization& parametrization) {
  double total = 1;
  for (const Polynomial& f : parametrization.homogeneous_coordinates())
    total = std::max(total, static_cast<double>(f.degree()));
  double plain = 1;
  double mixed = 1;
  for (std::size_t p = 0; p < parametrization.parameter_count(); ++p) {
    plain *= total;
    mixed *= parametrization.degree_in(p) * static_cast<double>(p + 1);
  }
  return std::min(plain, mixed);
}

double digits_per_degree(const Parametrization& parametrization) {
  const std::vector<Polynomial> coordinates = parametrization.homogeneous_coordinates();
  double digits = 0;
  for (const Polynomial& f : in_exponentials(coordinates).value_or(coordinates))
    digits = std::max(digits, digits_of(f));
  // A resultant has about its degree in the coefficients of each of dimension + 1 forms. A
  // constant denominator leaves one of these without effect.
  return digits * static_cast<double>(parametrization.parameter_count() +
                                      (is_constant(parametrization.denominator) ? 0 : 1));
}

SizeEstimate dense_size(std::size_t dimension, double degree, double digits_per_degree) {
  SizeEstimate size{degree, 1, std::max(1.0, degree * digits_per_degree)};
  for (std::size_t k = 1; k <= dimension + 1; ++k)
    size.terms *= (degree + static_cast<double>(k)) / static_cast<double>(k);
  return size;
}

}  // namespace tacit
