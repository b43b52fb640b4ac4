#include "algebra/walk/path.hpp"

#include <tacit/errors.hpp>

#include <algorithm>

namespace tacit {
namespace {

/// Calls `visit(lead, term)` for each term of the basis that is not marked.
template <class Visit>
void for_each_tail_term(const Ring& ring, const MarkedBasis& basis, Visit visit) {
  for (const MarkedPolynomial& f : basis.polynomials) {
    const ExponentSpan lead = ring.exponents(f);
    for (std::size_t t = 1; t < f.size(); ++t) visit(lead, ring.exponents(f, t));
  }
}

bool has_marks_of(const MonomialOrder& order, const Ring& ring, const MarkedBasis& basis) {
  bool agrees = true;
  for_each_tail_term(ring, basis, [&](ExponentSpan lead, ExponentSpan term) {
    agrees = agrees && order.compare(lead, term) > 0;
  });
  return agrees;
}

/// The segment from a weight in the start cone to the first row of the target order, as in the
/// walk of Collart, Kalkbrener and Mall.
class Segment final : public WalkPath {
 public:
  Segment(Weight start, MonomialOrder target)
      : start_(std::move(start)), target_(std::move(target)) {}

  [[nodiscard]] const Weight& end() const { return target_.rows().front(); }

  std::optional<WallFace> next_face(const Ring& ring, const MarkedBasis& basis) override {
    // A term that has overtaken its lead at the best point so far gives an earlier point.
    std::optional<Weight> point;
    for_each_tail_term(ring, basis, [&](ExponentSpan lead, ExponentSpan term) {
      const int margin = point ? point->compare(lead, term) : target_.compare(lead, term);
      if (margin >= 0) return;
      const Integer at_end = end().difference(lead, term);
      point = at_end == 0 ? end() : combine(-at_end, start_, start_.difference(lead, term), end());
    });
    if (!point) return std::nullopt;
    return WallFace{{*point}, target_, point->entries()};
  }

 private:
  Weight start_;
  MonomialOrder target_;
};

Integer largest_magnitude(const MonomialOrder& order) {
  Integer largest = 1;
  for (const Weight& row : order.rows()) {
    for (const Integer& entry : row.entries()) largest = std::max<Integer>(largest, abs(entry));
  }
  return largest;
}

std::uint64_t highest_degree(const Ring& ring, const MarkedBasis& basis) {
  std::uint64_t degree = 1;
  for (const MarkedPolynomial& f : basis.polynomials) degree = std::max(degree, ring.degree(f));
  return degree;
}

/// A weight that compares monomials of at most this degree as the order does: the sum of
/// factor^(k - i) times row i, over its k independent rows. Two such monomials differ in a row by
/// less than the factor less one, so the later rows together cannot outweigh an earlier one.
Weight weight_for_degree(const MonomialOrder& order, const Integer& degree) {
  const Integer factor = 2 * degree * largest_magnitude(order) + 2;
  std::vector<Integer> sum(order.variable_count());
  const MonomialOrder square = order.without_redundant_rows();
  for (const Weight& row : square.rows()) {
    for (std::size_t v = 0; v < sum.size(); ++v) sum[v] = sum[v] * factor + row.entries()[v];
  }
  return Weight(primitive_vector(std::move(sum)));
}

/// Dubé's bound on the degree of every reduced basis of the ideal, in the form that Tran uses.
Integer dube_bound(const Ring& ring, const MarkedBasis& basis) {
  constexpr std::size_t most_variables = 16;
  if (ring.variable_count() > most_variables) {
    throw LimitError("Tran's bound is too large for more than 16 variables; take another path");
  }
  const Integer degree = highest_degree(ring, basis);
  return raised(Integer(degree * degree + 2 * degree), 1UL << (ring.variable_count() - 1));
}

/// A segment between perturbed weights, which crosses few faces but facets. The start is inside
/// its cone, since its degrees are known. The end is inside the target cone if the target basis
/// has at most the assumed degree, and otherwise the path goes on with a larger one.
class PerturbedPath final : public WalkPath {
 public:
  PerturbedPath(const Ring& ring, const MarkedBasis& start, MonomialOrder target, Integer degree)
      : target_(std::move(target)),
        degree_(std::move(degree)),
        segment_(segment_from(weight_for_degree(start.order, highest_degree(ring, start)))) {}

  std::optional<WallFace> next_face(const Ring& ring, const MarkedBasis& basis) override {
    for (;;) {
      if (std::optional<WallFace> face = segment_.next_face(ring, basis)) return face;
      if (has_marks_of(target_, ring, basis)) return std::nullopt;
      degree_ = std::max<Integer>(2 * degree_, highest_degree(ring, basis));
      segment_ = segment_from(segment_.end());
    }
  }

 private:
  [[nodiscard]] Segment segment_from(const Weight& start) const {
    return {start, target_.after({weight_for_degree(target_, degree_)})};
  }

  MonomialOrder target_;
  Integer degree_;
  Segment segment_;
};

/// The generic walk of Fukuda, Jensen, Lauritzen and Thomas. Both ends are perturbed by
/// infinitesimals, so the path meets only facets, in their facet preorder.
class GenericPath final : public WalkPath {
 public:
  GenericPath(const MonomialOrder& start, const MonomialOrder& target)
      : start_(start.without_redundant_rows()), target_(target.without_redundant_rows()) {}

  std::optional<WallFace> next_face(const Ring& ring, const MarkedBasis& basis) override {
    std::optional<WallFace> face;
    for_each_tail_term(ring, basis, [&](ExponentSpan lead, ExponentSpan term) {
      if (face && compare_by(face->point, lead, term) >= 0) return;
      if (target_.compare(lead, term) < 0) face = facet(lead, term);
    });
    return face;
  }

 private:
  /// With rows S_j of the start, T_i of the target and the normal v, the path meets the facet at
  /// the weights (S_j v) T_i - (T_i v) S_j, in the order of (i, j). A normal u is negative there
  /// exactly if T u v' precedes T v u', which is the facet preorder.
  [[nodiscard]] WallFace facet(ExponentSpan lead, ExponentSpan term) const {
    std::vector<Weight> point;
    for (const Weight& t : target_.rows()) {
      const Integer at_target = t.difference(lead, term);
      for (const Weight& s : start_.rows()) {
        point.push_back(combine(s.difference(lead, term), t, -at_target, s));
      }
      // These weights already span the facet's hyperplane, so later ones decide nothing.
      if (at_target != 0) break;
    }
    return {MonomialOrder(std::move(point)).without_redundant_rows().rows(), target_,
            primitive_difference(lead, term)};
  }

  MonomialOrder start_;
  MonomialOrder target_;
};

}  // namespace

std::unique_ptr<WalkPath> make_path(Path kind, const Ring& ring, const MarkedBasis& start,
                                    const MonomialOrder& target) {
  switch (kind) {
    case Path::perturbed:
      return std::make_unique<PerturbedPath>(ring, start, target, highest_degree(ring, start));
    case Path::deterministic:
      return std::make_unique<PerturbedPath>(ring, start, target, dube_bound(ring, start));
    case Path::generic:
      return std::make_unique<GenericPath>(start.order, target);
    case Path::standard:
      break;
  }
  return std::make_unique<Segment>(start.order.without_redundant_rows().rows().front(),
                                   target.without_redundant_rows());
}

}  // namespace tacit
