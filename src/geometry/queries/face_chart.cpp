#include "geometry/queries/face_chart.hpp"

#include "geometry/faces/nearest_point.hpp"
#include "geometry/queries/prepared_face.hpp"

#include <algorithm>

namespace tacit::queries {

/// A file may round a period, and so leave a slit of this share of it at the seam.
constexpr double widest_slit = 1e-6;

FaceChart::FaceChart(const FaceSet& set, std::uint32_t face, const PatchNet& patch,
                     const Origin& origin)
    : set_(&set),
      face_(face),
      span_{origin.span[0], origin.span[1], origin.span[2], origin.span[3]} {
  const Face& own = set.faces()[face];
  widest_gap_ = 1e-6 * rough_size(own);
  noise_ = 1e-4 * widest_gap_ + 1e-14 * norm(own.at({own.extent[0], own.extent[2]}).position) +
           2 * origin.rounding;
  const auto agrees = [&](const Parameters& place) {
    return norm(own.at(on_face(place)).position - tangents_of(patch, place).position) < noise_;
  };
  is_affine_ = agrees({0.13, 0.29}) && agrees({0.83, 0.41}) && agrees({0.37, 0.91});
  periods_ = {period_of(own.surface, 0), period_of(own.surface, 1)};
  for (std::size_t side = 0; side < 4; ++side) {
    const auto place_at = [&](double across, double along) {
      return side < 2 ? Parameters{across, along} : Parameters{along, across};
    };
    const auto point_at = [&](double across, double along) {
      return tangents_of(patch, place_at(across, along)).position;
    };
    const auto width_at = [&](double across) {
      return norm(point_at(across, 0) - point_at(across, 0.5)) +
             norm(point_at(across, 1) - point_at(across, 0.5));
    };
    // The end of a thin bore is no tip, since the bore does not widen.
    const double end = side % 2 == 0 ? 0 : 1;
    if (const double width = width_at(end);
        width < std::min(widest_gap_ / 10, width_at(0.5) / 1000))
      tips_.push_back({place_at(end, 0.5), point_at(end, 0.5), 2 * width + noise_});
  }
}

Parameters FaceChart::on_face(const Parameters& place) const {
  return {span_[0] + place[0] * (span_[1] - span_[0]), span_[2] + place[1] * (span_[3] - span_[2])};
}

bool FaceChart::has(const Parameters& place, const Vector3& point) const {
  const PreparedFace& face = set_->prepared(face_);
  Parameters own = on_face(place);
  bool is_found = is_affine_;
  if (!is_found && !face.primitive()) {
    const auto at = [&](const Parameters& other) { return face.face().at(other); };
    own = descend(at, point, own, {-HUGE_VAL, HUGE_VAL, -HUGE_VAL, HUGE_VAL}, noise_);
    is_found = norm(at(own).position - point) <= noise_;
  }
  bool winds_on = false;  // as a thread does
  for (std::size_t k = 0; k < 2; ++k) {
    if (periods_[k] == 0) continue;
    const Range side{face.trim().extent()[2 * k], face.trim().extent()[2 * k + 1]};
    own[k] -= periods_[k] * std::round((own[k] - side.middle()) / periods_[k]);
    winds_on = winds_on || side.high - side.low > (1 + widest_slit) * periods_[k];
  }
  if (is_found && face.has(own)) return true;
  // The kernel may have approximated a surface to which it gave other parameters.
  constexpr double most_deviation = 100;  // in widest gaps
  const double reach = (is_found ? 1 : most_deviation) * widest_gap_ + noise_;
  const std::optional<FaceSet::Nearest> foot = is_found && !winds_on
                                                   ? set_->nearest_on_edges(face_, point, reach)
                                                   : set_->nearest_on(face_, point, reach);
  if (!foot || !foot->is_on_edge) return foot.has_value();
  const double overshoot = norm(cross(point - foot->point, foot->normal)) - noise_;
  if (overshoot <= 0 || overshoot > widest_gap_) return overshoot <= 0;
  // Twice the gap, for a ray that passes through it at a slant.
  return is_on_seam(foot->place) || overshoot <= 2 * gap_at(foot->point);
}

bool FaceChart::is_on_seam(const Parameters& own) const {
  const Extent& extent = set_->prepared(face_).trim().extent();
  return std::ranges::any_of(std::array<std::size_t, 2>{0, 1}, [&](std::size_t k) {
    const double farther_side = std::max(own[k] - extent[2 * k], extent[2 * k + 1] - own[k]);
    return std::abs(farther_side - periods_[k]) < widest_slit * periods_[k];
  });
}

/// From a point of an edge to the farthest of the other faces that are near enough to be joined to
/// it, or 0. At a vertex, that one bounds the opening.
double FaceChart::gap_at(const Vector3& edge) const {
  double gap = 0;
  set_->tree().visit_near(edge, widest_gap_, [&](std::uint32_t other) {
    if (other == face_) return;
    const std::optional<FaceSet::Nearest> across = set_->nearest_on_edges(other, edge, widest_gap_);
    if (across && across->distance <= widest_gap_) gap = std::max(gap, across->distance);
  });
  return gap;
}

std::optional<Vector3> FaceChart::nearest_edge(const Vector3& point, double reach) const {
  const std::optional<FaceSet::Nearest> found = set_->nearest_on_edges(face_, point, reach);
  return found && found->distance <= reach ? std::optional(found->point) : std::nullopt;
}

std::vector<double> FaceChart::edges_passed(const Vector3& origin, const Vector3& direction) const {
  const PreparedFace& face = set_->prepared(face_);
  std::vector<double> distances;
  const auto add_feet = [&](const TrimArc& arc) {
    const auto seen = [&](const Parameters& share) {
      const auto [position, along] = face.point_on(arc, share[0]);
      return Tangents{cross(direction, position - origin), {cross(direction, along[0]), Vector3{}}};
    };
    for (const double start : {0.0, 0.5, 1.0}) {
      const Parameters foot = descend(seen, {}, {start, 0}, {0, 1, 0, 0});
      if (norm(seen(foot).position) <= noise_)
        distances.push_back(dot(face.point_on(arc, foot[0]).position - origin, direction));
    }
  };
  for (const EdgeRoot& root : face.own_edges().roots) {
    root.piece.visit_while([&](const EdgePiece& piece) {
      const Range shares = piece.shares_near_line(origin, direction, noise_ + piece.sag());
      if (shares.low > shares.high) return false;
      const bool is_straight =
          !piece.can_be_halved() || piece.is_deep() || piece.sag() < 1e-3 * norm(piece.chord());
      if (is_straight) add_feet(piece.arc());
      return !is_straight;
    });
  }
  std::ranges::sort(distances);
  return distances;
}

}  // namespace tacit::queries
