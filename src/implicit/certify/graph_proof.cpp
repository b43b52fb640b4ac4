#include "implicit/certify/graph_proof.hpp"

#include "algebra/arithmetic/primes.hpp"
#include "algebra/engine/f4.hpp"
#include "algebra/engine/fglm.hpp"
#include "algebra/engine/prime_reducer.hpp"
#include "algebra/engine/solve.hpp"
#include "algebra/polynomial/operations.hpp"
#include "implicit/certify/irreducibility.hpp"
#include "implicit/certify/number_field.hpp"
#include "implicit/certify/vanishing.hpp"

#include <cmath>

namespace tacit {
namespace {

/// Over the field of a number, the generator of its coordinate is one more relation.
GraphIdeal graph_over_field(const Parametrization& map) {
  GraphIdeal graph = graph_ideal(map);
  if (map.number) {
    graph.domain.push_back(std::move(graph.coordinates.back()));
    graph.coordinates.pop_back();
  }
  return graph;
}

}  // namespace

GraphProof::GraphProof(const Parametrization& map, const Control& control)
    : map_(map),
      control_(control),
      graph_(graph_over_field(map)),
      variable_count_(graph_.eliminated_count + graph_.coordinates.size()),
      tower_(map.number ? std::nullopt : Tower::of(map)) {}

ExactBasis& GraphProof::domain() {
  if (domain_) return *domain_;
  return domain_.emplace(graph_.domain, MonomialOrder::grevlex(variable_count_), control_,
                         map_.number);
}

bool GraphProof::contains(const Polynomial& f) {
  // f of the map, times a power of the denominator. The number stays a coefficient.
  const std::size_t count = graph_.eliminated_count + map_.coordinate_count();
  const auto reciprocals =
      static_cast<std::ptrdiff_t>(graph_.eliminated_count - map_.parameter_count());
  std::vector<Polynomial> values = map_.homogeneous_coordinates();
  for (Polynomial& value : values) value = shifted(value, count, reciprocals);
  if (map_.number) values[map_.coordinate_count() - 1] = variable_polynomial(count, count - 1);
  const Polynomial form = homogenized(f, graph_.coordinates.size());
  std::optional<Polynomial> g = substitute_within(
      form, values, tower_ ? products_before_test(f, *tower_) : HUGE_VAL, control_);
  if (!g) {
    if (vanishes_on(f, tower_.value(), control_)) return true;
    if (tower_->is_saturated) return false;
    g = substitute(form, values, control_);
  }
  return domain().contains({&*g, 1});
}

// Over the integers localized at a prime, each component of the graph has at least the dimension n
// of the space of n - 1 coordinates, by the count of its equations. One that has an isolated point
// in a fibre modulo the prime thus covers a dense part of that space, also over Q.
bool GraphProof::fills_hypersurface(const Polynomial& f) const {
  const std::size_t n = graph_.coordinates.size();
  if (graph_.eliminated_count + 1 != graph_.domain.size() + n) return false;
  std::size_t free_axis = 0;
  for (std::size_t k = 0; k < n; ++k) {
    if (degree_in(f, k) > degree_in(f, free_axis)) free_axis = k;
  }

  Random random(hash_of(graph_.coordinates));
  const Word prime = random_prime(learning_prime_bits, random);
  // The free coordinate is a function of the parameters, so its variable is merely pinned.
  std::vector<Polynomial> fibre = graph_.domain;
  for (std::size_t k = 0; k < n; ++k) {
    if (k != free_axis) fibre.push_back(graph_.coordinates[k]);
    fibre.push_back(variable_polynomial(variable_count_, graph_.eliminated_count + k) -
                    constant_polynomial(variable_count_, random.below(prime)));
  }
  PrimeReducer reducer(prime);
  Ring ring(variable_count_, reducer, control_);
  const MarkedBasis basis = f4(ring, ring.load(fibre), MonomialOrder::grevlex(variable_count_));
  return is_zero_dimensional(ring, basis) && staircase_size(ring, basis, 1) > 0;
}

bool GraphProof::is_complete(const std::vector<Polynomial>& equations) {
  // An image that fills an irreducible hypersurface has no other equation.
  if (equations.size() == 1 && !map_.number && is_irreducible(equations.front(), control_) &&
      fills_hypersurface(equations.front()))
    return true;

  // With the coordinates above the other variables, the coordinates' generators and a basis of
  // the domain make a Gröbner basis, as the argument of `covers` requires.
  std::vector<Polynomial> generators = domain().polynomials();
  generators.insert(generators.end(), graph_.domain.begin(), graph_.domain.end());
  generators.insert(generators.end(), graph_.coordinates.begin(), graph_.coordinates.end());
  const MonomialOrder order =
      MonomialOrder::grevlex(variable_count_).eliminating(graph_.eliminated_count);
  const std::vector<Exponents> own =
      map_.number ? leading_monomials_over_field(equations) : leading_monomials(equations);
  // An unlucky prime can only make the witness too large, so a second one may still succeed.
  for (const std::uint64_t attempt : {0U, 1U}) {
    const std::uint64_t seed = hash_of(generators) + attempt;
    const ModularImage image = map_.number ? at_prime_of_degree_one(generators, *map_.number, seed)
                                           : ModularImage{good_prime(generators, seed), generators};
    const Problem problem{variable_count_, [&](Ring& ring, bool) {
                            const MarkedBasis basis = f4(ring, ring.load(image.polynomials), order);
                            return free_part(ring, basis.polynomials, graph_.eliminated_count);
                          }};
    std::vector<Exponents> witness =
        leading_monomials(solve_modulo(problem, image.prime, control_));
    for (Exponents& lead : witness)
      lead.erase(lead.begin(), lead.begin() + static_cast<std::ptrdiff_t>(graph_.eliminated_count));
    if (covers(own, witness)) return true;
  }
  return false;
}

}  // namespace tacit
