#include "implicit/plan.hpp"

#include "arithmetic/crt.hpp"
#include "geometry/patch.hpp"
#include "implicit/direct.hpp"
#include "polynomial/terms.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <cmath>

namespace tacit {
namespace {

bool selects_walk(const EngineOptions& options) {
  return options.arithmetic != Arithmetic::modular || options.path || !options.early_abort;
}

/// The lesser of the multihomogeneous and the plain Bézout number.
double degree_bound(const Parametrization& parametrization, std::size_t dimension) {
  std::vector<double> degrees;
  for (std::size_t p = 0; p < parametrization.parameter_count(); ++p) {
    degrees.push_back(parametrization.degree_in(p));
  }
  double total = 1;
  for (const Polynomial& f : parametrization.homogeneous_coordinates()) {
    total = std::max(total, static_cast<double>(f.degree()));
  }
  const double plain = std::pow(total, static_cast<double>(dimension));
  if (dimension < degrees.size()) return plain;
  double mixed = 1;
  for (std::size_t p = 0; p < degrees.size(); ++p) mixed *= degrees[p] * static_cast<double>(p + 1);
  return std::min(plain, mixed);
}

/// A resultant has about degree `degree` in the coefficients of each of dimension + 1 forms. A
/// constant denominator leaves one of these without effect.
SizeEstimate size_for_degree(const Parametrization& parametrization, std::size_t dimension,
                             double degree) {
  std::size_t bits = 1;
  for (const Polynomial& f : parametrization.homogeneous_coordinates()) {
    bits = std::max(bits, bit_length(one_norm(f)));
  }
  const auto forms =
      static_cast<double>(dimension + (is_constant(parametrization.denominator) ? 0 : 1));
  SizeEstimate size{degree, 1,
                    std::max(1.0, forms * degree * static_cast<double>(bits - 1) * std::log10(2))};
  for (std::size_t k = 1; k <= dimension + 1; ++k) {
    size.terms *= (degree + static_cast<double>(k)) / static_cast<double>(k);
  }
  return size;
}

/// Few terms of high degree have a small equation, which a dense method would not notice.
bool is_sparse(const Parametrization& parametrization, double degree) {
  std::size_t terms = 0;
  for (const Polynomial& f : parametrization.homogeneous_coordinates()) terms += f.size();
  const std::size_t forms = parametrization.coordinate_count() + 1;
  return degree > 60 && terms <= forms + 1;
}

/// Whether `intersection_count` takes well under a second. It grows as the sixth power of the
/// lower degree of a surface.
bool is_quick_to_look_at(const Parametrization& parametrization, double most_products = 3e8) {
  const double m = parametrization.degree_in(0);
  if (parametrization.parameter_count() == 1) return m <= 1000;
  const double n = parametrization.degree_in(1);
  return std::pow(std::min(m, n) + 1, 2) * m * n * (std::pow(std::min(m, n), 3) + 6 * m * n) <=
         most_products;
}

}  // namespace

void check_options(const ImplicitizeOptions& options) {
  check_options(static_cast<const EngineOptions&>(options));
  if (options.method == Method::direct && selects_walk(options)) {
    throw ArgumentError(
        "the direct route is modular and has no path, so it cannot take the walk's options");
  }
}

Plan make_plan(const Parametrization& parametrization, const ImplicitizeOptions& options) {
  Plan plan;
  if (!parametrization.relations.empty()) return plan;
  const std::size_t dimension = jacobian_rank(parametrization);
  plan.is_hypersurface = dimension + 1 == parametrization.coordinate_count();
  if (!plan.is_hypersurface) return plan;
  plan.can_go_directly = dimension == parametrization.parameter_count() && dimension <= 2;

  const double bound = degree_bound(parametrization, dimension);
  const bool is_dense = options.method == Method::direct || !is_sparse(parametrization, bound);
  if (is_dense && plan.can_go_directly) {
    plan.size = size_for_degree(parametrization, dimension, bound);
    // Base points and planarity lower the degree. Finding out is quick, but not free.
    constexpr double worth_a_look = 1e6;

    if (plan.size.total_digits() > std::min(worth_a_look, options.size_limit)) {
      if (linear_equation(parametrization)) {
        plan.size = size_for_degree(parametrization, dimension, 1);
      } else if (is_quick_to_look_at(parametrization)) {
        plan.size =
            size_for_degree(parametrization, dimension, intersection_count(parametrization));
        // With the true degree, real models have from 0.6 to 1.2 times the estimated digits.
        plan.likely_bits = static_cast<std::size_t>(0.6 * plan.size.digits * std::log2(10));
      }
    }
  }

  // Modulo one prime, the walk beats the direct route over Q while the answer is small.
  const bool is_quick_modulo_prime = options.modulus != 0 && plan.size.degree <= 18;
  const bool prefers_direct =
      plan.can_go_directly && is_dense && !selects_walk(options) && !is_quick_modulo_prime;
  if (options.method == Method::direct || (options.method == Method::automatic && prefers_direct)) {
    plan.method = Method::direct;
  }
  return plan;
}

bool has_degree_at_most(const Parametrization& parametrization, unsigned degree) {
  if (parametrization.parameter_count() != 2 || parametrization.coordinate_count() != 3 ||
      jacobian_rank(parametrization) != 2)
    return false;
  return linear_equation(parametrization) || (is_quick_to_look_at(parametrization, 1e5) &&
                                              intersection_count(parametrization) <= degree);
}

double estimated_cost(const Patch& patch, const ImplicitizeOptions& options) {
  constexpr double overhead = 1e7;
  if (std::holds_alternative<Unsupported>(patch.data().shape)) return overhead;
  ImplicitizeOptions close_look = options;
  close_look.size_limit = 0;
  const SizeEstimate size = make_plan(parametrization_of(patch), close_look).size;
  // Route and certificate both take about degree^2 products for each term and prime.
  const bool is_skipped = size.total_digits() > options.size_limit;
  return overhead + (is_skipped ? 0 : size.total_digits() * size.degree * size.degree);
}

}  // namespace tacit
