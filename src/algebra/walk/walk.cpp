#include "algebra/walk/walk.hpp"

#include "algebra/engine/f4.hpp"
#include "algebra/engine/reduction.hpp"
#include "base/tally.hpp"

#include <algorithm>
#include <unordered_map>

namespace tacit {
namespace {

/// Turns each polynomial h of the initial ideal into h - NF(h), which is in the ideal and has the
/// initial form h (Fukuda et al., proposition 3.2).
MarkedBasis lift(Ring& ring, MarkedBasis converted, const MarkedBasis& basis,
                 const MarkedPolynomials& forms) {
  // Most initial forms are monomials that stay, and those lift to the polynomials they came from.
  std::unordered_map<Monomial, const MarkedPolynomial*> unchanged;
  for (std::size_t i = 0; i < forms.size(); ++i) {
    if (forms[i].size() == 1) unchanged.emplace(forms[i].lead(), &basis.polynomials[i]);
  }
  MarkedBasis lifted{converted.order, {}};
  MarkedPolynomials changed;
  for (MarkedPolynomial& h : converted.polynomials) {
    const auto origin = h.size() == 1 ? unchanged.find(h.lead()) : unchanged.end();
    if (origin != unchanged.end()) {
      lifted.polynomials.push_back(*origin->second);
    } else {
      changed.push_back(std::move(h));
    }
  }
  for (MarkedPolynomial& f : divide(ring, changed, basis, Reduction::lift)) {
    lifted.polynomials.push_back(std::move(f));
  }
  return lifted;
}

/// The reduced basis of the initial ideal for the order beyond the face.
MarkedBasis convert(Ring& ring, const MarkedPolynomials& forms, const WallFace& face) {
  const MonomialOrder beyond = face.tie_break.after(face.point);
  // The forms are homogeneous, and as a basis for the near side they show their Hilbert series.
  // Computing that takes as long as the whole conversion of fewer terms.
  constexpr std::size_t least_terms = 1000;
  std::size_t terms = 0;
  for (const MarkedPolynomial& f : forms) terms += f.size();
  if (std::optional<Exponents> grading = terms < least_terms ? std::nullopt : grading_of(beyond)) {
    HilbertBound series = HilbertBound::of_basis(ring, forms, std::move(*grading));
    return interreduce(ring, hilbert_driven_f4(ring, forms, beyond, std::move(series)));
  }
  // A facet has positive weights in it, even if the first weight of its point has zeros.
  return (face.point.size() > 1 ? homogeneous_f4 : f4)(ring, forms, beyond);
}

/// Moves out the polynomials whose leading monomials are at most `reach`.
MarkedBasis take_up_to(const Ring& ring, MarkedBasis& basis, Monomial reach) {
  const auto light = std::stable_partition(
      basis.polynomials.begin(), basis.polynomials.end(), [&](const MarkedPolynomial& f) {
        return basis.order.compare(ring.exponents(f), ring.monomials()[reach]) > 0;
      });
  MarkedBasis taken{basis.order, {light, basis.polynomials.end()}};
  basis.polynomials.erase(light, basis.polynomials.end());
  return taken;
}

}  // namespace

MarkedPolynomials initial_forms(const Ring& ring, const MarkedBasis& basis, const WallFace& face) {
  MarkedPolynomials forms;
  forms.reserve(basis.polynomials.size());
  for (const MarkedPolynomial& f : basis.polynomials) {
    Columns heaviest{0};
    for (Column t = 1; t < f.size(); ++t) {
      if (compare_by(face.point, ring.exponents(f), ring.exponents(f, t)) == 0)
        heaviest.push_back(t);
    }
    forms.push_back(ring.select(f, std::move(heaviest)));
  }
  return forms;
}

MarkedBasis cross(Ring& ring, const MarkedBasis& basis, const MarkedPolynomials& forms,
                  const WallFace& face) {
  return lift(ring, convert(ring, forms, face), basis, forms);
}

MarkedBasis walk(Ring& ring, MarkedBasis basis, const MonomialOrder& target, Path kind,
                 const StopRule* stop, const CrossingObserver& observe) {
  const std::unique_ptr<WalkPath> path = make_path(kind, ring, basis, target);
  for (Tally tally(0, "crossings");; tally.add()) {
    if (auto result = stop != nullptr ? stop->result(basis) : std::nullopt)
      return std::move(*result);
    const std::optional<WallFace> face = path->next_face(ring, basis);
    if (!face) break;
    const MarkedPolynomials forms = initial_forms(ring, basis, *face);
    MarkedBasis converted = convert(ring, forms, *face);
    if (observe) {
      const auto longest = std::ranges::max_element(forms, {}, &MarkedPolynomial::size);
      observe({face->label, converted.polynomials.size(), longest->size()});
    }
    MarkedBasis lifted{converted.order, {}};
    const auto lift_up_to = [&](Monomial reach) -> const MarkedBasis& {
      return lifted = lift(ring, take_up_to(ring, converted, reach), basis, forms);
    };
    if (auto result =
            stop != nullptr ? stop->result_beyond(converted, basis, lift_up_to) : std::nullopt)
      return std::move(*result);
    std::ranges::move(lift(ring, std::move(converted), basis, forms).polynomials,
                      std::back_inserter(lifted.polynomials));
    basis = interreduce(ring, std::move(lifted));
  }
  basis.order = target;
  return basis;
}

}  // namespace tacit
