#include "solid/rules/half_edges.hpp"

#include <map>

namespace tacit::solid {
namespace {

/// How far the polynomial of one span is from the surface, along its normal, at `step` past the
/// knot where that span ends.
double jump_at(const PartFace& face, std::size_t axis, double knot, double step) {
  const Extent& extent = face.trim.extent();
  double most = 0;
  for (const double share : {0.11, 0.52, 0.87}) {
    const double other = std::lerp(extent.at(2 - 2 * axis), extent.at(3 - 2 * axis), share);
    const auto ordered = [axis](auto own, auto across) {
      return axis == 0 ? std::array{own, across} : std::array{across, own};
    };
    const auto [u, v] = ordered(TaylorModel<1>::ramp(0, knot - step, knot), TaylorModel<1>(other));
    const Enclosure<1> before = enclose(face.face, u, v);
    const SurfacePoint beyond = face.at(ordered(knot + step, other));
    most = std::max(most, std::abs(value_at(before.along(beyond.normal), 3) -
                                   dot(beyond.position, beyond.normal)));
  }
  return most;
}

/// Whether the face meets itself across one of its parameters, with a kink.
bool has_sharp_seam(const PartFace& face, std::size_t axis) {
  constexpr double least_cosine = 1 - 1e-6;
  const Extent& extent = face.trim.extent();
  std::map<std::uint32_t, Parameters> middles;
  for (const Coedge& coedge : face.trim.coedges()) {
    Parameters own = parameters_at(coedge, (coedge.range[0] + coedge.range[1]) / 2);
    const auto [twin, is_first] = middles.try_emplace(coedge.edge, own);
    const double apart = std::abs(own.at(axis) - twin->second.at(axis));
    if (is_first || coedge.edge == 0 || apart < (extent.at(2 * axis + 1) - extent.at(2 * axis)) / 2)
      continue;
    own.at(1 - axis) = twin->second.at(1 - axis);
    if (dot(face.at(own).normal, face.at(twin->second).normal) < least_cosine) return true;
  }
  return false;
}

}  // namespace

Sectors::Sectors(const PartFace& face, double tolerance, Coverage coverage) {
  // No budget reaches to rules for more sectors than this.
  constexpr std::size_t most_sectors = 400;
  // In tolerances, a quarter of a span away. A fit across the knot is off by a small share of that.
  constexpr double most_jump = 6;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const auto [spline, direction] = face.face.surface.spline_along(axis);
    if (spline == nullptr) continue;
    const double low = face.trim.extent().at(2 * axis);
    const double high = face.trim.extent().at(2 * axis + 1);
    const std::vector<double> knots = spline->knots_between(direction, low, high);
    std::vector<double>& own = cuts.at(axis);
    for (std::size_t k = 0; k < knots.size(); ++k) {
      const double step = std::min(knots[k] - (k == 0 ? low : knots[k - 1]),
                                   (k + 1 == knots.size() ? high : knots[k + 1]) - knots[k]) /
                          4;
      if (step > 0 && jump_at(face, axis, knots[k], step) > most_jump * tolerance)
        own.push_back(knots[k]);
    }
    if (own.empty() && has_sharp_seam(face, axis)) own.push_back((low + high) / 2);
  }
  if (coverage == Coverage::within_budget &&
      (cuts[0].size() + 1) * (cuts[1].size() + 1) > most_sectors)
    cuts = {};
}

std::uint32_t Sectors::at(const Parameters& point) const {
  const auto below = [&](std::size_t axis) {
    return static_cast<std::size_t>(std::ranges::upper_bound(cuts.at(axis), point.at(axis)) -
                                    cuts.at(axis).begin());
  };
  return static_cast<std::uint32_t>(below(0) * (cuts[1].size() + 1) + below(1));
}

}  // namespace tacit::solid
