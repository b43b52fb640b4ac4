#include "implicit/certify/graded_graph.hpp"

#include "algebra/engine/f4.hpp"
#include "algebra/engine/reduction.hpp"
#include "algebra/lattice/grading.hpp"
#include "algebra/polynomial/operations.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// The values N_i, of a polynomial map or of the cone over a rational one.
std::vector<Polynomial> polynomial_values(const Parametrization& map) {
  if (is_constant(map.denominator)) return map.numerators;
  const std::size_t count = map.parameter_count() + 1;
  std::vector<Polynomial> values = map.homogeneous_coordinates();
  for (Polynomial& f : values) f = variable_polynomial(count, 0) * shifted(f, count, 1);
  return values;
}

}  // namespace

bool GradedGraph::takes(const Parametrization& map) {
  const auto fits = [](const Polynomial& f) { return f.degree() < most_grade; };
  return map.relations.empty() && fits(map.denominator) &&
         std::ranges::all_of(map.numerators, fits);
}

GradedGraph::GradedGraph(const Parametrization& map) : coordinate_count_(map.coordinate_count()) {
  if (is_constant(map.denominator)) scale_ = map.denominator.coefficient(0);
  const std::vector<Polynomial> values = polynomial_values(map);
  parameter_count_ = values.front().variable_count();
  const auto is_number = [](const Polynomial& f) { return !f.is_zero() && is_constant(f); };
  const std::optional<Exponents> weights =
      std::ranges::any_of(values, is_number) ? std::nullopt : positive_grading(values);
  const Exponents own = weights.value_or(Exponents(parameter_count_, 1));
  const std::size_t n = parameter_count_ + values.size() + (weights ? 0 : 1);

  grading_ = own;
  for (const Polynomial& value : values) {
    std::uint64_t degree = 1;
    for (std::size_t t = 0; t < value.size(); ++t)
      degree = std::max(degree, weighted_degree(value.exponents(t), own));
    Polynomial& f = generators_.emplace_back(variable_polynomial(n, grading_.size()));
    grading_.push_back(static_cast<Exponent>(degree));
    for (std::size_t t = 0; t < value.size(); ++t) {
      Exponents exponents(n);
      std::ranges::copy(value.exponents(t), exponents.begin());
      exponents.back() += static_cast<Exponent>(degree - weighted_degree(value.exponents(t), own));
      f.append(exponents, -value.coefficient(t));
    }
  }
  grading_.resize(n, 1);
}

MarkedPolynomials GradedGraph::eliminate(Ring& ring, bool is_principal) const {
  MarkedPolynomials generators = ring.load(generators_);
  HilbertBound series = HilbertBound::of_basis(ring, generators, grading_);
  const auto is_last = [&](const MarkedPolynomial& f) {
    return is_principal && is_free(ring, f.lead(), parameter_count_);
  };
  MarkedBasis basis = hilbert_driven_f4(
      ring, std::move(generators), MonomialOrder::graded_eliminating(grading_, parameter_count_),
      std::move(series), is_last);
  basis.polynomials = free_part(ring, basis.polynomials, parameter_count_);
  basis = interreduce(ring, std::move(basis));

  const std::size_t kept = parameter_count_ + coordinate_count_;
  const auto weights = std::span(grading_).subspan(parameter_count_);
  if (kept == grading_.size() && std::ranges::min(weights) == std::ranges::max(weights))
    return ring.sorted(basis);
  // The relations are homogeneous in each added variable's own grading, so no two terms merge.
  Exponents exponents(grading_.size());
  for (MarkedPolynomial& f : basis.polynomials) {
    for (Monomial& m : f.monomials) {
      std::ranges::copy(ring.monomials()[m].first(kept), exponents.begin());
      m = ring.monomials().insert(exponents);
    }
  }
  return ring.sorted(
      f4(ring, std::move(basis.polynomials), MonomialOrder::grevlex(grading_.size())));
}

Polynomial GradedGraph::in_coordinates(const Polynomial& f) const {
  Polynomial result(coordinate_count_);
  for (std::size_t t = 0; t < f.size(); ++t)
    result.append(coordinate_part(f.exponents(t)),
                  f.coefficient(t) * raised(scale_, total_degree(f.exponents(t))));
  return primitive_part(result);
}

}  // namespace tacit
