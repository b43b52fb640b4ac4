#include "algebra/arithmetic/primes.hpp"
#include "algebra/engine/homogenization.hpp"
#include "algebra/engine/prime_reducer.hpp"
#include "algebra/engine/reduction.hpp"
#include "algebra/engine/solve.hpp"
#include "algebra/polynomial/order_syntax.hpp"
#include "ideals/bases/field.hpp"
#include "ideals/dynamic/refiner.hpp"
#include "ideals/polyhedra/cdd.hpp"
#include "ideals/polyhedra/weight_cone.hpp"

#include <tacit/dynamic.hpp>

#include <algorithm>

namespace tacit {
namespace {

/// Buchberger's algorithm, with a `Refiner` to mark each new polynomial. The pair with the least
/// lcm goes first. In a ring of a `Homogenization` that is the pair of least sugar.
class DynamicCompletion {
 public:
  DynamicCompletion(Ring& ring, std::size_t dimension, const DynamicOptions& options,
                    DynamicStatistics& statistics)
      : ring_(ring),
        statistics_(statistics),
        refiner_(ring, dimension, options, statistics),
        basis_(ring),
        order_(ring_order()) {}

  /// A minimal basis, with the order on the refiner's variables.
  MarkedBasis run(MarkedPolynomials generators) {
    std::ranges::stable_sort(generators, {},
                             [this](const MarkedPolynomial& f) { return ring_.degree(f); });
    // The pairs up to a generator's degree go first, so that its tentative Hilbert function is
    // good.
    for (const MarkedPolynomial& f : generators) {
      treat_pairs(ring_.degree(f));
      treat({.generators = {f}});
    }
    treat_pairs(max_degree);
    return {refiner_.order(), basis_.minimal(order_).polynomials};
  }

 private:
  [[nodiscard]] MonomialOrder ring_order() const {
    const MonomialOrder& order = refiner_.order();
    return order.variable_count() < ring_.variable_count() ? Homogenization::extend(order) : order;
  }

  void treat_pairs(std::uint64_t most_degree) {
    while (const std::optional<CriticalPair> pair = basis_.take_least(order_, most_degree)) {
      ++statistics_.s_polynomials;
      treat({.pairs = {*pair}});
    }
  }

  void treat(const PairedBasis::Batch& one) {
    for (const MarkedPolynomial& f : basis_.remainders(one, order_)) {
      basis_.insert(ring_.marked_at(f, refiner_.choose_lead(f, basis_)));
      order_ = ring_order();
    }
  }

  Ring& ring_;
  DynamicStatistics& statistics_;
  Refiner refiner_;
  PairedBasis basis_;
  MonomialOrder order_;
};

MarkedBasis complete(Ring& ring, MarkedPolynomials generators, const DynamicOptions& options,
                     DynamicStatistics& statistics) {
  const std::size_t n = ring.variable_count();
  if (options.strategy == Strategy::normal)
    return interreduce(ring,
                       DynamicCompletion(ring, n, options, statistics).run(std::move(generators)));
  // Sugar is kept as a real variable, so that it bounds every reduction. Otherwise the lopsided
  // weights that the refiner likes send the exponents of cyclic 7 into the hundreds.
  Homogenization wider(ring);
  MarkedBasis basis = DynamicCompletion(wider.ring(), n, options, statistics)
                          .run(wider.homogenize(std::move(generators)));
  return wider.reduced_basis(std::move(basis.polynomials), basis.order);
}

/// An order with a short first row for which a reduced basis has the same marks. The solution of a
/// linear program has large entries, which other systems refuse.
MonomialOrder with_short_weight(const Ring& ring, const MarkedBasis& basis) {
  Inequalities cone(ring.variable_count());
  for (const MarkedPolynomial& f : basis.polynomials) cone.add(ring, f);
  const std::vector<IntegerVector> normals = cone.normals();
  const IntegerVector inside = least_interior_point(normals, ring.variable_count()).value();
  const Integer largest = std::ranges::max(inside);
  for (Integer size = 1;; size = std::min<Integer>(size + size / 64 + 1, largest)) {
    IntegerVector weight;
    for (const Integer& entry : inside)
      weight.push_back(std::max<Integer>((2 * entry * size + largest) / (2 * largest), 1));
    if (std::ranges::all_of(normals,
                            [&](const IntegerVector& normal) { return dot(normal, weight) > 0; })) {
      return MonomialOrder::grevlex(ring.variable_count()).after({Weight(std::move(weight))});
    }
  }
}

std::size_t distinct_terms(const std::vector<Polynomial>& polynomials, std::size_t variable_count) {
  MonomialTable monomials(variable_count);
  for (const Polynomial& f : polynomials) {
    for (std::size_t t = 0; t < f.size(); ++t) monomials.insert(f.exponents(t));
  }
  return monomials.size();
}

}  // namespace

DynamicBasis dynamic_basis(const Ideal& ideal, const DynamicOptions& options,
                           const Control& control) {
  check_options(options);
  GroebnerOptions fixed;
  fixed.arithmetic = options.arithmetic;
  fixed.digits = options.digits;
  refuse_elimination(ideal);
  fixed.modulus = characteristic_for(ideal, options.modulus);
  fixed.certify = options.certify;
  const std::vector<Polynomial> generators = collected_generators(ideal);

  // Over Q, one prime chooses the order, and the basis for that order is then computed as any
  // other.
  Random random(hash_of(generators));
  PrimeReducer reducer(fixed.modulus != 0 ? fixed.modulus
                                          : random_prime(learning_prime_bits, random));
  Ring ring(ideal.variables.size(), reducer, control);
  Stopwatch stopwatch;
  DynamicBasis result;
  MarkedBasis basis = complete(ring, ring.load(generators), options, result.statistics);
  basis.order = with_short_weight(ring, basis);
  stopwatch.lap("dynamic");
  fixed.order = matrix_text(basis.order);
  GroebnerBasis& found = result;
  if (fixed.modulus == 0) {
    found = groebner_basis(ideal, fixed, control);
  } else {
    found = {Status::modular,
             ideal.variables,
             fixed.modulus,
             fixed.order,
             ring.read(ring.sorted(basis)),
             {},
             Algorithm::buchberger,
             {}};
    for (Polynomial& f : result.basis) f.name_variables(result.variables);
  }
  result.stages.insert(result.stages.begin(), stopwatch.stages().front());
  result.statistics.distinct_terms = distinct_terms(result.basis, ideal.variables.size());
  return result;
}

}  // namespace tacit
