#include "algebra/engine/pairs.hpp"
#include "algebra/engine/reduction.hpp"
#include "base/parallel.hpp"
#include "ideals/fan/enumeration.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// A run of Buchberger's algorithm that is valid for every order in a cone.
struct Branch {
  PairedBasis basis;
  std::size_t generators_left;
  Inequalities inequalities;
  WeightCone cone;

  [[nodiscard]] MonomialOrder order() const {
    return MonomialOrder::grevlex(inequalities.dimension()).after({Weight(cone.interior)});
  }
};

/// The remainder of the next generator or S-polynomial that has one. Zero, if the basis is
/// complete.
MarkedPolynomial next_remainder(Branch& branch, const MarkedPolynomials& generators) {
  const MonomialOrder order = branch.order();
  PairedBasis& basis = branch.basis;
  MarkedPolynomials rest;
  while (rest.empty() && branch.generators_left > 0)
    rest = basis.remainders({.generators = {generators[--branch.generators_left]}}, order);
  while (rest.empty() && !basis.pairs().empty())
    rest = basis.remainders({.pairs = {basis.take_least(order).value()}}, order);
  return rest.empty() ? MarkedPolynomial() : rest.front();
}

}  // namespace

std::deque<GroebnerCone> branch_over_orders(Ring& ring, MarkedPolynomials generators) {
  std::ranges::reverse(generators);
  const Inequalities orthant(ring.variable_count());
  std::vector<Branch> open{
      {PairedBasis(ring), generators.size(), orthant, WeightCone::of(orthant).value()}};
  std::deque<GroebnerCone> cones;
  while (!open.empty()) {
    checkpoint(ring.control());
    Branch branch = std::move(open.back());
    open.pop_back();
    // A branch within a known cone can only end in that cone's basis again.
    if (std::ranges::any_of(
            cones, [&](const GroebnerCone& known) { return known.cone.contains(branch.cone); }))
      continue;

    const MarkedPolynomial f = next_remainder(branch, generators);
    if (f.is_zero()) {
      cones.emplace_back(ring, interreduce(ring, branch.basis.minimal(branch.order())));
      if (ring.control().progress) ring.control().progress(cones.size(), 0);
    }
    for (std::size_t lead = 0; lead < f.size(); ++lead) {
      const auto is_multiple = [&](Monomial m) {
        return m != f.monomials[lead] && divides(ring.exponents(f, lead), ring.monomials()[m]);
      };
      if (std::ranges::any_of(f.monomials, is_multiple)) continue;
      Inequalities narrower = branch.inequalities;
      narrower.add(ring, f, lead);
      if (std::optional<WeightCone> cone = WeightCone::of(narrower)) {
        open.push_back(
            {branch.basis, branch.generators_left, std::move(narrower), std::move(*cone)});
        open.back().basis.insert(ring.marked_at(f, lead));
      }
    }
  }
  return cones;
}

}  // namespace tacit
