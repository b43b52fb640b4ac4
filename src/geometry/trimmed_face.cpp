#include "geometry/trimmed_face.hpp"

#include <algorithm>

#include <tuple>

namespace tacit {
namespace {

std::array<Extent, 2> halves_of(const Extent& extent, std::size_t axis) {
  std::array<Extent, 2> halves{extent, extent};
  halves[0].at(2 * axis + 1) = halves[1].at(2 * axis) =
      (extent.at(2 * axis) + extent.at(2 * axis + 1)) / 2;
  return halves;
}

/// The distance between two directions, which is about their angle. 0 if one is missing.
double turn_between(const Vector3& a, const Vector3& b) {
  const double sizes = std::sqrt(squared(a) * squared(b));
  return sizes > 0 ? std::sqrt(std::max(0.0, 2 - 2 * dot(a, b) / sizes)) : 0;
}

/// A symmetric matrix of two rows.
struct Form {
  double uu, uv, vv;

  [[nodiscard]] double determinant() const { return uu * vv - uv * uv; }
};

/// Newton's step in the parameters that are not held.
Parameters newton_step(const Form& form, const Parameters& pull,
                       const std::array<bool, 2>& is_held) {
  if (is_held[0] || is_held[1] || !(form.determinant() > 1e-12 * form.uu * form.vv)) {
    return {is_held[0] || !(form.uu > 0) ? 0 : pull[0] / form.uu,
            is_held[1] || !(form.vv > 0) ? 0 : pull[1] / form.vv};
  }
  return {(form.vv * pull[0] - form.uv * pull[1]) / form.determinant(),
          (form.uu * pull[1] - form.uv * pull[0]) / form.determinant()};
}

}  // namespace

TrimmedFace::TrimmedFace(Face face, double accuracy, double longest)
    : face_(std::move(face)), accuracy_(accuracy), trim_(face_, accuracy) {
  const std::vector<double> us = stops_along(0);
  const std::vector<double> vs = stops_along(1);
  const auto creases_up_to = [this](std::size_t axis, double t) {
    return static_cast<std::size_t>(std::ranges::upper_bound(creases_.at(axis), t) -
                                    creases_.at(axis).begin());
  };
  for (std::size_t i = 1; i < us.size(); ++i) {
    for (std::size_t j = 1; j < vs.size(); ++j) {
      const std::size_t sheet =
          creases_up_to(0, us[i - 1]) * (creases_[1].size() + 1) + creases_up_to(1, vs[j - 1]);
      cover({us[i - 1], us[i], vs[j - 1], vs[j]}, static_cast<std::uint32_t>(sheet), longest, 0);
    }
  }
  for (const FlatPiece& piece : pieces_) box_.add(piece.box);
}

/// The ends and the knots. Creases among them are noted.
std::vector<double> TrimmedFace::stops_along(std::size_t axis) {
  const Extent& extent = trim_.extent();
  const double low = extent.at(2 * axis);
  const double high = extent.at(2 * axis + 1);
  const auto [spline, direction] = face_.surface.spline_along(axis);
  if (spline == nullptr) return {low, high};
  // The greatest angle between the normals at two parameters, where the points are the same.
  const auto kink = [&](double before, double after) {
    double most = 0;
    for (const double share : {0.07, 0.3, 0.5, 0.7, 0.93}) {
      const double other =
          extent.at(2 - 2 * axis) + share * (extent.at(3 - 2 * axis) - extent.at(2 - 2 * axis));
      const SurfacePoint a = at(axis == 0 ? Parameters{before, other} : Parameters{other, before});
      const SurfacePoint b = at(axis == 0 ? Parameters{after, other} : Parameters{other, after});
      if (norm(a.position - b.position) < 20 * accuracy_)
        most = std::max(most, turn_between(a.normal, b.normal));
    }
    return most;
  };
  constexpr double least_kink = 2e-3;
  const double nudge = 1e-10 * (high - low);
  std::vector<double> stops = spline->knots_between(direction, low, high);
  for (const double t : stops) {
    if (kink(t - nudge, t + nudge) > least_kink) creases_.at(axis).push_back(t);
  }
  // A face that meets itself in a sharp seam needs two sheets there.
  if (creases_.at(axis).empty() && kink(low + nudge, high - nudge) > least_kink) {
    creases_.at(axis) = {stops.empty() ? (low + high) / 2 : stops[stops.size() / 2]};
    if (stops.empty()) stops = creases_.at(axis);
  }
  stops.insert(stops.begin(), low);
  stops.push_back(high);
  return stops;
}

FlatPiece TrimmedFace::measure(const Extent& extent, std::uint32_t sheet,
                               std::array<double, 2>& turns) const {
  FlatPiece piece;
  piece.extent = extent;
  piece.sheet = sheet;
  // Just inside, so that the tangents at a knot are those of this span.
  constexpr std::array steps{1e-9, 0.5, 1 - 1e-9};
  std::array<Tangents, 9> grid;
  for (std::size_t k = 0; k < 9; ++k)
    grid.at(k) = face_.at(piece.at(steps.at(k / 3), steps.at(k % 3)));
  piece.centre = grid[4].position;
  piece.normal = face_.normal(grid[4]);
  std::array<double, 2> sags{};
  turns = {};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::size_t stride = axis == 0 ? 3 : 1;
    const double width = extent.at(2 * axis + 1) - extent.at(2 * axis);
    for (const std::size_t first : {std::size_t{0}, 3 / stride, 6 / stride}) {
      for (const std::size_t k : {first, first + stride}) {
        const Tangents& a = grid.at(k);
        const Tangents& b = grid.at(k + stride);
        const Vector3 chord = b.position - a.position;
        piece.lengths.at(axis) = std::max(piece.lengths.at(axis), 2 * norm(chord));
        // A cubic with these tangents stays this near to its chord.
        const double sag = std::max(norm(width / 2 * a.along.at(axis) - chord),
                                    norm(width / 2 * b.along.at(axis) - chord)) /
                           3;
        sags.at(axis) = std::max(sags.at(axis), sag);
        if (sag + norm(chord) < accuracy_) continue;
        turns.at(axis) = std::max({turns.at(axis), 4 * turn_between(a.along.at(axis), chord),
                                   4 * turn_between(b.along.at(axis), chord),
                                   2 * turn_between(face_.normal(a), face_.normal(b)),
                                   2 * sag / (norm(chord) + sag)});
      }
    }
  }
  for (const Tangents& point : grid) {
    piece.box.add(point.position);
    piece.thickness =
        std::max(piece.thickness, std::abs(dot(point.position - piece.centre, piece.normal)));
  }
  piece.box = piece.box.widened(sags[0] + sags[1] + accuracy_);
  piece.thickness += sags[0] + sags[1] + accuracy_;
  return piece;
}

void TrimmedFace::cover(const Extent& extent, std::uint32_t sheet, double longest, int depth) {
  constexpr double most_turn = 0.45;
  constexpr int most_depth = 16;
  if (!trim_.meets(extent)) return;
  std::array<double, 2> turns{};
  const FlatPiece piece = measure(extent, sheet, turns);
  const auto excess = [&](std::size_t axis) {
    return std::max(turns.at(axis) / most_turn, piece.lengths.at(axis) / longest);
  };
  const std::size_t axis = excess(0) > excess(1) ? 0 : 1;
  if (!(excess(axis) > 1) || depth == most_depth) return pieces_.push_back(piece);
  for (const Extent& half : halves_of(extent, axis)) cover(half, sheet, longest, depth + 1);
}

void TrimmedFace::turn_over() {
  face_.is_reversed = !face_.is_reversed;
  for (FlatPiece& piece : pieces_) piece.normal = -1 * piece.normal;
}

void TrimmedFace::halve(const FlatPiece& piece, std::vector<FlatPiece>& halves) const {
  std::array<double, 2> turns{};
  for (const Extent& half : halves_of(piece.extent, piece.lengths[0] > piece.lengths[1] ? 0 : 1)) {
    if (trim_.meets(half)) halves.push_back(measure(half, piece.sheet, turns));
  }
}

Parameters TrimmedFace::project(const FlatPiece& piece, const Vector3& point) const {
  const Parameters low = piece.at(1e-9, 1e-9);
  const Parameters high = piece.at(1 - 1e-9, 1 - 1e-9);
  Parameters here = piece.at(0.5, 0.5);
  Tangents now = face_.at(here);
  for (int count = 0; count < 20; ++count) {
    const Vector3 offset = point - now.position;
    const Parameters pull{dot(offset, now.along[0]), dot(offset, now.along[1])};
    const auto is_held = [&](std::size_t k) {
      return pull[k] < 0 ? here[k] <= low[k] : here[k] >= high[k];
    };
    Form form{squared(now.along[0]), dot(now.along[0], now.along[1]), squared(now.along[1])};
    if (count >= 2) {  // Gauss and Newton have not been enough, so the curvature matters
      const double du = (here[0] > piece.at(0.5, 0.5)[0] ? -1e-5 : 1e-5) * (high[0] - low[0]);
      const double dv = (here[1] > piece.at(0.5, 0.5)[1] ? -1e-5 : 1e-5) * (high[1] - low[1]);
      const Tangents right = face_.at({here[0] + du, here[1]});
      const Tangents above = face_.at({here[0], here[1] + dv});
      const Form bare = form;
      form.uu = std::max(form.uu - dot(offset, right.along[0] - now.along[0]) / du, bare.uu / 50);
      form.vv = std::max(form.vv - dot(offset, above.along[1] - now.along[1]) / dv, bare.vv / 50);
      form.uv -= dot(offset, right.along[1] - now.along[1]) / du;
    }
    Parameters step = newton_step(form, pull, {is_held(0), is_held(1)});
    // Twice the gain in the squared distance that the step promises.
    if (step[0] * pull[0] + step[1] * pull[1] <
        0.1 * accuracy_ * (norm(offset) + accuracy_) + 1e-5 * squared(offset))
      break;
    bool is_nearer = false;
    for (int tries = 0; tries < 6 && !is_nearer; ++tries) {
      // A step that runs into a side may have led the other parameter astray.
      if (tries == 2)
        step = {newton_step(form, pull, {is_held(0), true})[0],
                newton_step(form, pull, {true, is_held(1)})[1]};
      const Parameters next{std::clamp(here[0] + step[0], low[0], high[0]),
                            std::clamp(here[1] + step[1], low[1], high[1])};
      const Tangents there = face_.at(next);
      is_nearer = squared(point - there.position) < squared(offset);
      if (is_nearer) std::tie(here, now) = std::pair(next, there);
      step = {0.3 * (next[0] - here[0]), 0.3 * (next[1] - here[1])};
    }
    if (!is_nearer) break;
  }
  return here;
}

}  // namespace tacit
