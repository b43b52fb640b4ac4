#include "implicit/size_estimate.hpp"

#include "algebra/arithmetic/crt.hpp"
#include "algebra/polynomial/terms.hpp"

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

SizeEstimate dense_size(const Parametrization& parametrization, double degree) {
  std::size_t bits = 1;
  for (const Polynomial& f : parametrization.homogeneous_coordinates())
    bits = std::max(bits, bit_length(one_norm(f)));
  // A resultant has about this degree in the coefficients of each of dimension + 1 forms. A
  // constant denominator leaves one of these without effect.
  const std::size_t dimension = parametrization.parameter_count();
  const auto forms =
      static_cast<double>(dimension + (is_constant(parametrization.denominator) ? 0 : 1));
  SizeEstimate size{degree, 1,
                    std::max(1.0, forms * degree * static_cast<double>(bits - 1) * std::log10(2))};
  for (std::size_t k = 1; k <= dimension + 1; ++k)
    size.terms *= (degree + static_cast<double>(k)) / static_cast<double>(k);
  return size;
}

}  // namespace tacit
