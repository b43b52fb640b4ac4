#include "geometry/nets/net_ranges.hpp"

#include <vector>

namespace tacit {
namespace {

using Homogeneous = PatchNet::Tuple;

/// Those of a weighted point and of its weight.
struct HomogeneousRange {
  RangeVector point;
  Range weight;
};

/// A bound on the sum of the errors in w (x - origin), and in any unit combination of those.
double offset_error(const PatchNet& net, const Vector3& origin) {
  double error = 0;
  for (std::size_t k = 0; k < 3; ++k)
    error += (net.bounds[k] + origin[k] * net.bounds[3]).after(8).error;
  return error;
}

Vector3 offset_of(const Homogeneous& point, const Vector3& origin) {
  return Vector3{point[0], point[1], point[2]} - point[3] * origin;
}

/// The range of the derivative of the order (a, b), from the differences of the coefficients.
template <unsigned a, unsigned b>
HomogeneousRange derivative_range(const Net<Homogeneous>& net, double error, double weight_error) {
  if (net.m < a || net.n < b) return {{Range{0, 0}, Range{0, 0}, Range{0, 0}}, {0, 0}};
  Homogeneous low{{HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL}};
  Homogeneous high = -1 * low;
  const std::size_t width = net.n + 1;
  const std::size_t one = a > 0 ? width : 1;
  const std::size_t other = b > 0 ? 1 : width;
  for (std::size_t i = 0; i + a <= net.m; ++i) {
    for (std::size_t j = 0; j + b <= net.n; ++j) {
      const Homogeneous* const at = &net.at(i, j);
      for (std::size_t k = 0; k < 4; ++k) {
        double step = at[one][k] - at[0][k];
        if constexpr (a + b == 2) step = (at[one + other][k] - at[other][k]) - step;
        low[k] = std::min(low[k], step);
        high[k] = std::max(high[k], step);
      }
    }
  }
  const auto falling = [](double degree, unsigned order) {
    return (order > 0 ? degree : 1) * (order > 1 ? degree - 1 : 1);
  };
  const auto range = [&](std::size_t k) {
    return falling(net.m, a) * falling(net.n, b) *
           Range{low[k], high[k]}.widened(2 * (a + b) * (k < 3 ? error : weight_error));
  };
  return {{range(0), range(1), range(2)}, range(3)};
}

/// Whether a polynomial is proved to exceed `error`. It is halved where its net is most bent.
bool is_above(const Net<double>& net, double error, unsigned& halvings_left) {
  if (std::ranges::min(net.values) > error) return true;
  const double corner =
      std::min({net.at(0, 0), net.at(net.m, 0), net.at(0, net.n), net.at(net.m, net.n)});
  if (!(corner > error) || halvings_left == 0) return false;
  --halvings_left;
  Parameters bends{};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    net.for_each_line(axis, [&](std::size_t first, std::size_t stride, unsigned degree) {
      for (std::size_t at = first + stride; at < first + degree * stride; at += stride) {
        const double bend = net.values[at - stride] - 2 * net.values[at] + net.values[at + stride];
        bends[axis] = std::max(bends[axis], degree * std::abs(bend));
      }
    });
  }
  const auto [below, above] = net.split(bends[0] >= bends[1] ? 0 : 1, 0.5);
  return is_above(below, error, halvings_left) && is_above(above, error, halvings_left);
}

}  // namespace

NetRanges ranges_of(const PatchNet& net, const Vector3& origin, const Matrix3& axes,
                    unsigned order) {
  thread_local Net<Homogeneous> local;  // keeps its memory from one call to the next
  local.m = net.m;
  local.n = net.n;
  local.values.clear();
  NetRanges ranges;
  Range weight;
  for (const Homogeneous& point : net.values) {
    const Vector3 own = times(axes, offset_of(point, origin));
    local.values.push_back({{own[0], own[1], own[2], point[3]}});
    for (std::size_t k = 0; k < 3; ++k) ranges.position[k].add(own[k] / point[3]);
    weight.add(point[3]);
  }
  const double error = offset_error(net, origin);
  const double weight_error = net.bounds[3].after(8).error;
  const Range inverse{1 / (weight.high + weight_error), 1 / (weight.low - weight_error)};
  ranges.noise = (error + size_of(ranges.position) * weight_error) * inverse.high;
  for (Range& range : ranges.position) range = range.widened(ranges.noise);

  // The derivatives of w S, by Leibniz's rule, give those of S.
  const auto quotient = [&](const HomogeneousRange& own) {
    return own.point - own.weight * ranges.position;
  };
  const std::array slopes{derivative_range<1, 0>(local, error, weight_error),
                          derivative_range<0, 1>(local, error, weight_error)};
  for (std::size_t k = 0; k < 2; ++k) ranges.first[k] = inverse * quotient(slopes[k]);
  if (order < 2) return ranges;
  const auto second = [&](const HomogeneousRange& own, std::size_t i, std::size_t j) {
    return inverse * (quotient(own) - slopes[i].weight * ranges.first[j] -
                      slopes[j].weight * ranges.first[i]);
  };
  ranges.second = {second(derivative_range<2, 0>(local, error, weight_error), 0, 0),
                   second(derivative_range<0, 2>(local, error, weight_error), 1, 1),
                   second(derivative_range<1, 1>(local, error, weight_error), 0, 1)};
  return ranges;
}

double noise_of(const PatchNet& net) {
  const double lightest =
      std::ranges::min(net.values, {}, [](const Homogeneous& own) { return own[3]; })[3] -
      net.bounds[3].error;
  double noise = 0;
  for (std::size_t k = 0; k < 3; ++k)
    noise += net.value_error(k) + net.bounds[k].magnitude / lightest * net.value_error(3);
  return noise / lightest;
}

bool lies_beyond(const PatchNet& net, const Vector3& point, double radius) {
  constexpr unsigned most_halvings = 24;
  const Net<double> binomials = binomial_net<double>(net.m, net.n);
  Net<Homogeneous> offsets{net.m, net.n, {}};
  offsets.values.reserve(net.values.size());
  ErrorBound bound{0, offset_error(net, point) + radius * net.bounds[3].after(1).error};
  for (std::size_t i = 0; i < net.values.size(); ++i) {
    const Vector3 own = offset_of(net.values[i], point);
    const double weight = radius * net.values[i][3];
    bound.magnitude = std::max(bound.magnitude, norm(own) + std::abs(weight));
    offsets.values.push_back(binomials.values[i] * Homogeneous{{own[0], own[1], own[2], weight}});
  }
  // Each coefficient of w² (|S - point|² - radius²) is a mean of such products.
  const Net<double> excess = without_binomials(
      convolution<double>(offsets, offsets, [](const Homogeneous& a, const Homogeneous& b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] - a[3] * b[3];
      }));
  const double roundings =
      static_cast<double>(net.values.size()) + (4 + 2 * most_halvings) * (net.m + net.n + 1);
  unsigned halvings_left = most_halvings;
  return is_above(excess, (bound * bound).after(roundings).error, halvings_left);
}

}  // namespace tacit
