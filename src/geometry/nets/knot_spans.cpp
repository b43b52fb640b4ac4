#include "geometry/nets/knot_spans.hpp"

#include <algorithm>
#include <cmath>

namespace tacit {

std::vector<KnotSpan> knot_spans(const Nurbs& spline, std::size_t axis, double low, double high) {
  constexpr int most_periods = 64;
  const std::vector<double>& knots = spline.knots.at(axis);
  const std::size_t degree = spline.degrees.at(axis);
  const auto [first, last] = spline.range(axis);
  const bool repeats = spline.is_periodic.at(axis) && (low < first || high > last);
  const double turns_before = repeats ? std::floor((low - first) / (last - first)) : 0;
  std::vector<KnotSpan> spans;
  for (int turn = 0; turn < (repeats ? most_periods : 1); ++turn) {
    const double shift = (turns_before + turn) * (last - first);
    if (turn > 0 && !(first + shift < high)) break;
    for (std::size_t k = degree; knots[k] < last; ++k) {
      const double from = spans.empty() ? low : spans.back().high;
      const double to =
          !repeats && knots[k + 1] == last ? high : std::min(high, knots[k + 1] + shift);
      if (knots[k] < knots[k + 1] && from < to)
        spans.push_back({from, to, k, shift, degree == 0 || knots[k + 1 - degree] == knots[k]});
    }
  }
  return spans;
}

}  // namespace tacit
