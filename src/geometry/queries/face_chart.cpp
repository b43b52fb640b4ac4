#include "geometry/queries/face_chart.hpp"

#include "geometry/faces/nearest_point.hpp"
#include "geometry/queries/prepared_face.hpp"

#include <algorithm>

namespace tacit::queries {
namespace {

/// Calls `visit` on the pieces of an edge that are wanted, and fine enough.
template <class Wanted, class Fine, class Visit>
void visit_chords(const EdgePiece& piece, Wanted is_wanted, Fine is_fine, Visit visit) {
  if (!is_wanted(piece)) return;
  if (is_fine(piece) || !piece.can_be_halved()) return visit(piece);
  for (const EdgePiece& half : piece.split()) visit_chords(half, is_wanted, is_fine, visit);
}

}  // namespace

ChartedFace::ChartedFace(const FaceSet& set, std::uint32_t place)
    : set_(&set), place_(place), prepared_(&set.prepared(place)) {}

const Trim& ChartedFace::trim() const { return prepared_->trim(); }

std::optional<Vector3> ChartedFace::nearest_edge(const Vector3& point, double reach) const {
  const std::optional<FaceSet::Nearest> found = set_->nearest_on_edges(place_, point, reach);
  return found && found->distance <= reach ? std::optional(found->point) : std::nullopt;
}

std::vector<double> ChartedFace::edges_passed(const Vector3& origin, const Vector3& direction,
                                              double reach) const {
  std::vector<double> distances;
  const auto is_passed = [&](const EdgePiece& piece) {
    const Range shares = piece.shares_near_line(origin, direction, reach + piece.sag());
    return shares.low <= shares.high;
  };
  const auto is_straight = [&](const EdgePiece& piece) {
    return piece.is_deep() || piece.sag() < 1e-3 * norm(piece.chord());
  };
  const auto add_feet = [&](const EdgePiece& piece) {
    const auto seen = [&](const Parameters& share) {
      const auto [position, along] = prepared_->point_on(piece.arc(), share[0]);
      return Tangents{cross(direction, position - origin), {cross(direction, along[0]), Vector3{}}};
    };
    for (const double start : {0.0, 0.5, 1.0}) {
      const Parameters foot = descend(seen, {}, {start, 0}, {0, 1, 0, 0});
      if (norm(seen(foot).position) <= reach)
        distances.push_back(
            dot(prepared_->point_on(piece.arc(), foot[0]).position - origin, direction));
    }
  };
  for (const EdgeRoot& root : prepared_->own_edges().roots)
    visit_chords(root.piece, is_passed, is_straight, add_feet);
  std::ranges::sort(distances);
  return distances;
}

std::vector<Vector3> ChartedFace::sample_points() const {
  constexpr std::size_t least_steps = 12;
  std::vector<Vector3> points;
  if (prepared_->is_empty()) return points;
  const BezierSpans& spans = prepared_->spans();
  const double tolerance = 3e-3 * spans.box().diagonal();
  for (const EdgeRoot& root : prepared_->own_edges().roots) {
    visit_chords(
        root.piece, [](const EdgePiece&) { return true; },
        [&](const EdgePiece& piece) { return piece.sag() < tolerance; },
        [&](const EdgePiece& piece) {
          points.insert(points.end(), {piece.start(), piece.start() + piece.chord()});
        });
  }
  const auto stops_along = [&](std::size_t axis) {
    const std::size_t steps = std::max(least_steps, 2 * spans.count(axis));
    std::vector<double> stops;
    for (std::size_t k = 1; k < steps; ++k)
      stops.push_back(spans.parameter_at(
          axis, static_cast<double>(k * spans.count(axis)) / static_cast<double>(steps)));
    return stops;
  };
  const std::vector<double> vs = stops_along(1);
  for (const double u : stops_along(0)) {
    for (const double v : vs) {
      if (prepared_->has({u, v})) points.push_back(face().at({u, v}).position);
    }
  }
  return points;
}

FaceChart::FaceChart(const ChartedFace& face, const PreparedPatch& patch, const Origin& origin)
    : face_(&face),
      widest_gap_(1e-6 * rough_size(face.face())),
      noise_(1e-4 * widest_gap_ +
             1e-14 * norm(face.face().at({face.face().extent[0], face.face().extent[2]}).position) +
             2 * origin.rounding),
      middle_{(origin.span[0] + origin.span[1]) / 2, (origin.span[2] + origin.span[3]) / 2},
      steps_{{{origin.span[1] - origin.span[0], 0}, {0, origin.span[3] - origin.span[2]}}} {
  const auto point_at = [&](const Parameters& place) {
    return tangents_of(patch.net, place).position;
  };
  const auto miss = [&](const Parameters& own, const Parameters& place) {
    return norm(face.face().at(own).position - point_at(place));
  };
  const auto is_right = [&](const Parameters& place) {
    return miss(estimate(place), place) < noise_;
  };
  is_affine_ = is_right({0.13, 0.29}) && is_right({0.83, 0.41}) && is_right({0.37, 0.91});
  if (is_affine_) return;

  constexpr Parameters centre{0.5, 0.5};
  middle_ = project(point_at(centre), middle_);
  constexpr int steps = 8;
  const auto [u0, u1, v0, v1] = face.face().extent;
  for (int k = 0; k < steps * steps && !(miss(middle_, centre) < widest_gap_); ++k) {
    const auto [row, column] = std::div(k, steps);
    const Parameters own = project(point_at(centre), {std::lerp(u0, u1, (row + 0.5) / steps),
                                                      std::lerp(v0, v1, (column + 0.5) / steps)});
    if (!(miss(middle_, centre) <= miss(own, centre))) middle_ = own;
  }
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const auto beside = [&](double t) {
      return project(point_at(axis == 0 ? Parameters{t, 0.5} : Parameters{0.5, t}), middle_);
    };
    const Parameters before = beside(0.25);
    const Parameters after = beside(0.75);
    steps_.at(axis) = {2 * (after[0] - before[0]), 2 * (after[1] - before[1])};
  }
}

Parameters FaceChart::estimate(const Parameters& place) const {
  Parameters own = middle_;
  for (std::size_t k = 0; k < 2; ++k)
    own[k] += (place[0] - 0.5) * steps_[0][k] + (place[1] - 0.5) * steps_[1][k];
  return own;
}

Parameters FaceChart::project(const Vector3& point, const Parameters& start) const {
  return descend([this](const Parameters& own) { return face_->face().at(own); }, point, start,
                 {-HUGE_VAL, HUGE_VAL, -HUGE_VAL, HUGE_VAL}, noise_);
}

bool FaceChart::is_within_trims(const Parameters& place, const Vector3& point) const {
  Parameters own = is_affine_ ? estimate(place) : project(point, estimate(place));
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const double period = period_of(face_->face().surface, axis);
    if (period == 0) continue;
    const double low = face_->trim().extent().at(2 * axis);
    const double high = face_->trim().extent().at(2 * axis + 1);
    own[axis] -= period * std::round((own[axis] - (low + high) / 2) / period);
    // A file may round the period, and so leave a slit at the seam.
    if (high - low > (1 - 1e-6) * period) own[axis] = std::clamp(own[axis], low, high);
  }
  return face_->trim().contains(own);
}

}  // namespace tacit::queries
