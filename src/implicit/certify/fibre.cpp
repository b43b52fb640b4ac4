#include "implicit/certify/fibre.hpp"

#include "algebra/arithmetic/primes.hpp"
#include "algebra/engine/f4.hpp"
#include "algebra/engine/fglm.hpp"
#include "algebra/engine/prime_reducer.hpp"
#include "algebra/engine/solve.hpp"
#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/residue_polynomial.hpp"
#include "implicit/certify/number_field.hpp"

namespace tacit {
namespace {

/// Whether the image meets a random line along the axis in as many points as the degree of f there.
bool fills_line(const Polynomial& f, std::size_t axis, const GraphIdeal& graph, Word prime,
                const Control& control) {
  // FGLM takes memory in the square of the number of points.
  constexpr std::size_t most_points = 5000;
  const std::size_t n = graph.eliminated_count + f.variable_count();
  Random random(hash_of(graph.coordinates));
  const WordField field(prime);
  std::vector<Word> point(f.variable_count());
  for (Word& x : point) x = random.below(field.prime());
  if (value_at(f, point, field) == 0) return false;

  std::vector<Polynomial> fibre = graph.domain;
  for (std::size_t k = 0; k < point.size(); ++k) {
    const std::size_t own = graph.eliminated_count + k;
    const Polynomial level = constant_polynomial(n, point[k]);
    if (k != axis) fibre.push_back(variable_polynomial(n, own) - level);
    fibre.push_back(graph.coordinates[k]);
  }
  PrimeReducer reducer(field.prime());
  Ring ring(n, reducer, control);
  const MarkedBasis basis = f4(ring, ring.load(fibre), MonomialOrder::grevlex(n));
  if (!is_zero_dimensional(ring, basis)) return false;
  const std::size_t points = staircase_size(ring, basis, most_points);
  if (points < degree_in(f, axis) || points == most_points) return false;
  const std::size_t free = graph.eliminated_count + axis;
  const Polynomial values = ring.read({minimal_polynomial(ring, basis, free)}).front();
  return ResiduePolynomial(values, free, prime).has_simple_roots(degree_in(f, axis));
}

}  // namespace

bool has_relations_of_hypersurface(const Parametrization& map) {
  return !map.relations.empty() && !map.number && map.coordinate_count() > 1 &&
         map.parameter_count() + 1 == map.relations.size() + map.coordinate_count();
}

bool is_filled_by_image(const Polynomial& f, const Parametrization& map, const Control& control) {
  if (!has_relations_of_hypersurface(map) || is_constant(f)) return false;
  // The factors that one axis does not see are left to the next.
  std::vector<std::size_t> axes(f.variable_count());
  std::iota(axes.begin(), axes.end(), 0);
  std::ranges::stable_sort(axes, std::greater(), [&](std::size_t k) { return degree_in(f, k); });
  const GraphIdeal graph = graph_ideal(map);
  Random random(~hash_of(graph.coordinates));
  const Word prime = random_prime(learning_prime_bits, random);
  Polynomial unseen = f;
  for (const std::size_t axis : axes) {
    if (degree_in(unseen, axis) == 0) continue;
    if (!fills_line(f, axis, graph, prime, control)) return false;
    unseen = content_in(unseen, {&axis, 1});
  }
  return true;
}

bool is_filled_over_field(const Polynomial& f, const Parametrization& map,
                          const AlgebraicNumber& number, const Control& control) {
  GraphIdeal graph = graph_ideal(map);
  graph.domain.push_back(std::move(graph.coordinates.back()));
  graph.coordinates.pop_back();
  std::vector<Polynomial> all = graph.domain;
  all.insert(all.end(), graph.coordinates.begin(), graph.coordinates.end());
  all.push_back(f);
  const ModularImage image = at_prime_of_degree_one(all, number, hash_of(all));
  auto next = image.polynomials.begin();
  for (auto* generators : {&graph.domain, &graph.coordinates}) {
    for (Polynomial& g : *generators) g = *next++;
  }
  const Polynomial& own = *next;
  for (std::size_t axis = 0; axis < own.variable_count(); ++axis) {
    if (degree_in(own, axis) > 0 && !fills_line(own, axis, graph, image.prime, control))
      return false;
  }
  return !is_constant(own);
}

}  // namespace tacit
