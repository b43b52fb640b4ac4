#include "input/cad/exact/written.hpp"

#include "algebra/arithmetic/decimal.hpp"
#include "algebra/arithmetic/doubles.hpp"
#include "geometry/nets/bounds.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <tuple>

namespace tacit::cad {
namespace {

/// The number, and how much it was changed.
std::pair<Rational, double> spline_number(std::string_view text) {
  Rational value = parse_number(text);
  const std::string_view mantissa = text.substr(0, text.find_first_of("eEdD"));
  const std::size_t first = mantissa.find_first_of("123456789");
  if (first == std::string_view::npos) return {std::move(value), 0};
  const std::string_view digits =
      mantissa.substr(first, mantissa.find_last_of("123456789") + 1 - first);
  const std::size_t count = digits.size() - (digits.find('.') == std::string_view::npos ? 0 : 1);
  if (count != 16 && count != 17) return {std::move(value), 0};
  Rational printed = shortest_decimal(nearest_double(value));
  const double change = std::abs(Rational(printed - value).get_d());
  return {std::move(printed), change};
}

double shortest_span(const std::vector<Rational>& knots) {
  double least = Bounds::far;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    if (knots[k] > knots[k - 1]) least = std::min(least, Rational(knots[k] - knots[k - 1]).get_d());
  }
  return least;
}

}  // namespace

void SplineReader::set_degree(std::size_t axis, std::size_t degree) {
  if (degree < 1 || degree > Nurbs::most_degree)
    throw ArgumentError("a degree is not from 1 to 30");
  (axis == 0 ? spline_.u : spline_.v).degree = static_cast<unsigned>(degree);
}

void SplineReader::add_knot(std::size_t axis, std::string_view text, std::size_t repeats) {
  if (repeats > Nurbs::most_degree + 1) throw ArgumentError("a knot is repeated too often");
  const auto [knot, change] = spline_number(text);
  std::vector<Rational>& knots = (axis == 0 ? spline_.u : spline_.v).knots;
  knots.insert(knots.end(), repeats, knot);
  knot_changes_.at(axis) = std::max(knot_changes_.at(axis), change);
}

void SplineReader::add_point(const std::array<std::string_view, 3>& position,
                             std::string_view weight) {
  ControlPoint& point = spline_.points.emplace_back();
  double change = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    std::tie(point.position.at(k), change) = spline_number(position.at(k));
    position_change_ = std::max(position_change_, change);
  }
  std::tie(point.weight, change) = spline_number(weight);
  if (point.weight <= 0) throw ArgumentError("a weight is not positive");
  if (change > 0) weight_change_ = std::max(weight_change_, change / point.weight.get_d());
}

WrittenSpline SplineReader::finish() {
  if (spline_.v.degree == 0) spline_.v = {};
  if (spline_.points.empty()) throw ArgumentError("a spline has no control points");
  Bounds box;
  for (const ControlPoint& point : spline_.points) box.add(rounded(point.position));
  // Moving a knot by d changes each B-spline by at most degree d / span, and moves the range by d.
  double share = 2 * weight_change_;
  const auto [light, heavy] = std::ranges::minmax(spline_.points, {}, &ControlPoint::weight);
  for (const std::size_t axis : {0U, 1U}) {
    const SplineAxis& own = axis == 0 ? spline_.u : spline_.v;
    if (knot_changes_.at(axis) == 0) continue;
    share += 4 * own.degree * (own.degree + 1) * knot_changes_.at(axis) / shortest_span(own.knots) *
             Rational(heavy.weight / light.weight).get_d();
  }
  return {std::move(spline_), 2 * position_change_ + (share > 0 ? share * box.diagonal() : 0)};
}

void WrittenCurve::transform(const ExactFrame& frame) {
  origin = frame.apply(origin);
  end = frame.apply(end);
  first = frame.turn(first);
  second = frame.turn(second);
  apply_to(spline.spline.points, frame);
  spline.rounding *= stretch_of(frame);
}

Shape WrittenCurve::shape() const {
  if (kind == Kind::nurbs) return {bezier_patches(spline.spline), spline.rounding};
  if (kind == Kind::line) return placed(line(range), {{origin, {Point{}, Point{}, first}}});
  return placed(kind == Kind::ellipse ? arcs(range) : parabola(range, 1),
                shortened({origin, {first, second, Point{}}}));
}

void WrittenSurface::offset(const Rational& distance) {
  const Rational outward = is_flipped ? Rational(-distance) : distance;
  is_derived = true;
  if (bounds) throw NotSupported{"the offset of a degenerate torus"};
  if (kind == Kind::plane) {
    origin() = origin() + outward * unit(axis());
  } else if (kind == Kind::cone) {
    radius += outward * square_root(1 + second * second);
  } else if (kind == Kind::torus) {
    is_flipped = is_flipped != (second + outward < 0);
    second = abs(second + outward);
  } else {
    throw NotSupported{"the offset of a free-form surface"};
  }
}

void read_face(WrittenFace& face, const std::function<void()>& read) {
  try {
    read();
  } catch (const NotSupported& refusal) {
    face.fault = refusal.what + " is not supported";
  } catch (const ArgumentError& error) {
    face.fault = error.what();
    face.is_damaged = true;
  }
}

}  // namespace tacit::cad
