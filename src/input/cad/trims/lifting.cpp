#include "geometry/nets/range.hpp"
#include "input/cad/trims/tracing.hpp"

#include <algorithm>
#include <cmath>

namespace tacit::cad {
namespace {

/// Within this share of a period, a curve is on the seam.
constexpr double seam_share = 1e-4;

void shift_along(std::span<Coedge> coedges, std::size_t axis, double distance) {
  Frame shift;
  shift.origin.at(axis) = distance;
  for (Coedge& coedge : coedges) apply_to(coedge, shift);
}

/// Moves the *runs* of a loop, which are its parts between poles, into the sheet's period. One that
/// lies along the seam goes to the side that its neighbours leave free. False if both are free.
bool settle_runs(std::vector<Loop>& runs, const Sheet& sheet, std::size_t axis) {
  const double period = sheet.width(axis);
  const auto turns_to = [&](double t) { return (t - sheet.rectangle().at(2 * axis)) / period; };
  std::vector<std::size_t> on_seam;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    Range turns;
    for (const Coedge& coedge : runs[k]) {
      for (const std::array<double, 4>& pole : coedge.curve.poles)
        turns.add(turns_to(pole.at(axis)));
    }
    const double seam = std::round(turns.middle());
    const bool is_seam = turns.low > seam - seam_share && turns.high < seam + seam_share;
    const bool rises = ends_of(runs[k].back())[1][1 - axis] > ends_of(runs[k][0])[0][1 - axis];
    const double side = rises == (axis == 0) ? 1 : 0;
    shift_along(runs[k], axis, period * (is_seam ? side - seam : -std::floor(turns.middle())));
    if (is_seam) on_seam.push_back(k);
  }
  return std::ranges::all_of(on_seam, [&](std::size_t k) {
    const double side = std::round(turns_to(ends_of(runs[k][0])[0][axis]));
    for (const Vector3& end : {ends_of(runs[(k + runs.size() - 1) % runs.size()].back())[1],
                               ends_of(runs[(k + 1) % runs.size()][0])[0]}) {
      const double away = std::abs(turns_to(end[axis]) - side);
      if (away < seam_share) shift_along(runs[k], axis, period * (1 - 2 * side));
      if (away < seam_share || away > 1 - seam_share) return true;
    }
    return false;
  });
}

}  // namespace

std::optional<LiftedLoop> lifted(const EdgeChain& edges, const Sheet& sheet, double size,
                                 const Control& control) {
  std::vector<Track> tracks;
  if (!add_tracks(tracks, edges, sheet, size, control) || tracks.empty()) return std::nullopt;
  const auto starts_at_pole = [](const Track& track) { return track.sides[0].has_value(); };
  std::rotate(tracks.begin(), std::ranges::find_if(tracks, starts_at_pole), tracks.end());
  std::vector<Loop> runs;
  for (Track& track : tracks) {
    if (runs.empty() || starts_at_pole(track)) {
      runs.push_back({track});
      continue;
    }
    const Vector3 end = ends_of(runs.back().back())[1];
    apply_to(track, {sheet.periods_between(ends_of(track)[0], end)});
    if (!sheet.joins(end, ends_of(track)[0])) return std::nullopt;
    runs.back().push_back(track);
  }
  LiftedLoop result;
  const Vector3 winding = sheet.periods_between(ends_of(runs[0][0])[0], ends_of(runs[0].back())[1]);
  for (const std::size_t axis : {0U, 1U}) {
    if (!sheet.wraps(axis)) continue;
    if (!starts_at_pole(tracks[0])) result.turns.at(axis) = winding[axis] / sheet.width(axis);
    result.is_lune = runs.size() > 1;
    if (!settle_runs(runs, sheet, axis)) result.is_guessed = true;
  }
  for (const Loop& run : runs) result.loop.insert(result.loop.end(), run.begin(), run.end());
  if (result.turns == Parameters{} && !sheet.closes(result.loop)) return std::nullopt;
  return result;
}

}  // namespace tacit::cad
