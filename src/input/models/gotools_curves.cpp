#include "input/models/gotools_curves.hpp"

#include "algebra/arithmetic/doubles.hpp"
#include "base/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

namespace tacit::gotools {
namespace {

constexpr std::size_t no_curve = 0;
constexpr std::size_t old_spline_curve = 1;
constexpr std::size_t line = 120;
constexpr std::size_t circle = 130;
constexpr std::size_t ellipse = 140;
constexpr std::size_t bounded_curve = 150;
constexpr std::size_t hyperbola = 160;
constexpr std::size_t parabola = 170;

using Range = std::array<double, 2>;

double read_real(NumberStream& in) { return nearest_double(in.number("a trimming curve")); }
Range read_range(NumberStream& in) { return {read_real(in), read_real(in)}; }
std::size_t read_dimension(NumberStream& in) { return in.whole("the dimension of a curve", 2, 3); }

Vector3 read_vector(NumberStream& in, std::size_t dimension) {
  return {read_real(in), read_real(in), dimension == 3 ? read_real(in) : 0};
}

/// A flag of 0 or 1, to which 10 is added if a second range follows.
struct Flag {
  bool is_set;
  bool has_range;
};

Flag read_flag(NumberStream& in) {
  const std::size_t value = in.whole("a flag of a curve", 0, 11);
  if (value % 10 > 1) throw in.error(fmt::format("a flag must be 0, 1, 10 or 11, not {}", value));
  return {value % 10 == 1, value >= 10};
}

/// How the parameter of a line or a conic maps to its natural one, such as the angle.
struct Course {
  std::optional<Range> natural;  ///< none if the curve is unbounded
  std::optional<Range> own;      ///< the parameters that stand for those
  bool is_reversed = false;

  /// The natural parameters at the ends of a part, or of the whole curve.
  [[nodiscard]] std::optional<Range> ends(std::optional<Range> part) const {
    if (!natural) return part && is_reversed ? Range{-(*part)[0], -(*part)[1]} : part;
    const auto [first, last] = own.value_or(*natural);
    Range result = part.value_or(Range{first, last});
    for (double& t : result) {
      const double share = (is_reversed ? last - t : t - first) / (last - first);
      t = std::lerp((*natural)[0], (*natural)[1], share);
    }
    return result;
  }
};

Course read_open_course(NumberStream& in) {
  Course course;
  const Flag bounded = read_flag(in);
  if (bounded.is_set) course.natural = read_range(in);
  if (bounded.has_range) course.own = read_range(in);
  course.is_reversed = read_flag(in).is_set;
  return course;
}

Course read_closed_course(NumberStream& in) {
  Course course;
  course.natural = read_range(in);
  const Flag reversed = read_flag(in);
  if (reversed.has_range) course.own = read_range(in);
  course.is_reversed = reversed.is_set;
  return course;
}

std::optional<Coedge> if_tame(Coedge coedge) {
  return is_tame(coedge.curve) ? std::optional(std::move(coedge)) : std::nullopt;
}

std::optional<Coedge> read_line(NumberStream& in, std::optional<Range> part) {
  const std::size_t dimension = read_dimension(in);
  const Vector3 origin = read_vector(in, dimension);
  const Vector3 direction = read_vector(in, dimension);
  const std::optional<Range> ends = read_open_course(in).ends(part);
  if (!ends) return std::nullopt;
  return if_tame(
      cad::chain_of_spans(1, {origin + (*ends)[0] * direction, origin + (*ends)[1] * direction}));
}

std::optional<Coedge> read_ellipse(NumberStream& in, bool is_circle, std::optional<Range> part) {
  const std::size_t dimension = read_dimension(in);
  const double major = read_real(in);
  const double minor = is_circle ? major : read_real(in);
  const Vector3 centre = read_vector(in, dimension);
  const Vector3 given_normal = read_vector(in, dimension);
  const Vector3 toward_start = read_vector(in, dimension);
  const auto [from, to] = read_closed_course(in).ends(part).value();
  if (!(std::abs(to - from) < 3 * std::numbers::pi && std::abs(from) < 1e3)) return std::nullopt;

  const Vector3 normal = dimension == 3 ? normalized(given_normal) : Vector3{0, 0, 1};
  const Vector3 y = normalized(cross(normal, toward_start));
  constexpr double least_angle = 1e-12;  // which keeps the knots of an empty arc apart
  Coedge arc = cad::elliptic_arc(
      centre, {major * cross(y, normal), minor * y},
      {std::min(from, to), std::max({from, to, std::min(from, to) + least_angle})});
  if (to < from) std::ranges::reverse(arc.range);
  return if_tame(std::move(arc));
}

std::optional<Coedge> read_spline_curve(NumberStream& in, std::optional<Range> part) {
  Net net = read_net(in, 1);
  if (net.dimension != 2 && net.dimension != 3) return std::nullopt;
  try {
    Coedge coedge = coedge_along(spline_of(std::move(net)));
    for (std::size_t end = 0; part && end < 2; ++end)
      coedge.range.at(end) =
          std::clamp(part->at(end), coedge.curve.range(0)[0], coedge.curve.range(0)[1]);
    return coedge;
  } catch (const ArgumentError&) {
    return std::nullopt;
  }
}

/// Reads all of a curve. It gives nothing if the curve cannot be a part of a loop.
std::optional<Coedge> read_curve(NumberStream& in, std::size_t type) {
  if (type == no_curve) return std::nullopt;
  std::optional<Range> part;
  if (type == bounded_curve) {
    type = in.whole("the class of a curve", 0, last_class);
    read_flag(in);
    part = read_range(in);
    in.numbers(2 * read_dimension(in), "the ends of a bounded curve");
  }
  if (type == spline_curve || type == old_spline_curve) return read_spline_curve(in, part);
  if (type == line) return read_line(in, part);
  if (type == circle || type == ellipse) return read_ellipse(in, type == circle, part);
  if (type != hyperbola && type != parabola)
    throw in.error(fmt::format("{} is no class of a trimming curve", type));
  in.numbers(3 * read_dimension(in) + (type == hyperbola ? 2 : 1), "a trimming curve");
  read_open_course(in);
  return std::nullopt;
}

}  // namespace

Net read_net(NumberStream& in, std::size_t parameter_count) {
  Net net;
  net.dimension = in.whole("the dimension", 1, limits::variables);
  net.is_rational = in.whole("the flag for a rational spline", 0, 1) == 1;
  std::size_t points = 1;
  while (net.axes.size() < parameter_count) {
    const std::size_t count = in.whole("the count of control points", 1, limits::vertices);
    const std::size_t order = in.whole("the order", 1, std::min(count, limits::patch_degree + 1));
    points *= count;
    if (points > limits::vertices)
      throw in.error(fmt::format("a spline may have {} control points at most", limits::vertices));
    net.axes.push_back(
        {static_cast<unsigned>(order - 1), in.numbers(count + order, "the knots"), {}});
  }
  net.coefficients =
      in.numbers(points * (net.dimension + (net.is_rational ? 1 : 0)), "the control points");
  return net;
}

Spline spline_of(Net net) {
  net.axes.resize(2);
  Spline spline{std::move(net.axes[0]), std::move(net.axes[1]), {}};
  const std::size_t width = net.dimension + (net.is_rational ? 1 : 0);
  for (auto rest = std::span(net.coefficients); !rest.empty(); rest = rest.subspan(width)) {
    ControlPoint& point = spline.points.emplace_back(point_from(rest.first(net.dimension)));
    if (!net.is_rational) continue;
    point.weight = rest[net.dimension];
    if (point.weight == 0) throw ArgumentError("a weight is 0, so its point lies at infinity");
    for (Rational& x : point.position) x /= point.weight;
  }
  transpose_points(spline);
  return spline;
}

TrimCurve read_curve_on_surface(NumberStream& in) {
  const std::size_t first_line = in.line();
  in.whole("the preference of a trimming curve", 0, 1);
  const std::size_t plane_type = in.whole("the class of a curve", 0, last_class);
  const std::size_t space_type = in.whole("the class of a curve", 0, last_class);
  std::optional<Coedge> in_plane = read_curve(in, plane_type);
  std::optional<Coedge> in_space = read_curve(in, space_type);
  if (in_plane) return {std::move(*in_plane), false};
  if (in_space) return {std::move(*in_space), true};
  throw ArgumentError(fmt::format(
      "the curve on line {} is no bounded line, ellipse or spline with positive weights",
      first_line));
}

}  // namespace tacit::gotools
