#include "support/profile.hpp"

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tacit::testing {
namespace {

double planar_dot(Planar a, Planar b) { return a.real() * b.real() + a.imag() * b.imag(); }
double planar_cross(Planar a, Planar b) { return a.real() * b.imag() - a.imag() * b.real(); }

/// The squared distance has a cubic for its derivative, which is monotonic between its own
/// stationary points.
double parabola_distance(const Stroke& stroke, Planar point) {
  const Planar first = stroke.pivot - stroke.from;
  const Planar second = stroke.to - stroke.pivot - first;
  const double a = 3 * std::norm(second);
  const double b = 3 * planar_dot(first, second);
  const double c = 2 * std::norm(first) + planar_dot(stroke.from - point, second);
  const double root = std::sqrt(std::max(0.0, b * b - a * c));
  const std::array stops{0.0, std::clamp((-b - root) / a, 0.0, 1.0),
                         std::clamp((-b + root) / a, 0.0, 1.0), 1.0};
  double least = HUGE_VAL;
  for (const std::size_t k : {0U, 2U}) {
    double low = stops.at(k);
    double high = stops.at(k + 1);
    while (high - low > 1e-13) {
      const double t = (low + high) / 2;
      (planar_dot(stroke.at(t) - point, stroke.velocity(t)) < 0 ? low : high) = t;
    }
    least = std::min(least, std::abs(stroke.at(low) - point));
  }
  return least;
}

}  // namespace

Stroke Stroke::arc(Planar centre, double radius, double start, double sweep) {
  const Planar from = centre + std::polar(radius, start);
  const bool is_whole = std::abs(sweep) == 2 * std::numbers::pi;
  return {Kind::arc, from, is_whole ? from : centre + std::polar(radius, start + sweep), centre,
          sweep};
}

Planar Stroke::at(double t) const {
  if (kind == Kind::line) return from + t * (to - from);
  if (kind == Kind::arc) return pivot + (from - pivot) * std::polar(1.0, t * sweep);
  return pivot + (1 - t) * (1 - t) * (from - pivot) + t * t * (to - pivot);
}

Planar Stroke::velocity(double t) const {
  if (kind == Kind::line) return to - from;
  if (kind == Kind::arc) return Planar(0, sweep) * (at(t) - pivot);
  return 2.0 * ((1 - t) * (pivot - from) + t * (to - pivot));
}

double Stroke::distance(Planar point) const {
  if (kind == Kind::line)
    return std::abs(
        at(std::clamp(planar_dot(point - from, to - from) / std::norm(to - from), 0.0, 1.0)) -
        point);
  const double to_ends = std::min(std::abs(point - from), std::abs(point - to));
  if (kind == Kind::parabola) return std::min(to_ends, parabola_distance(*this, point));
  const double from_middle = std::arg((point - pivot) * std::conj(at(0.5) - pivot));
  return std::abs(from_middle) <= std::abs(sweep) / 2
             ? std::abs(std::abs(point - pivot) - std::abs(from - pivot))
             : to_ends;
}

bool Stroke::bulges_over(Planar point) const {
  if (kind == Kind::line) return false;
  if (kind == Kind::arc)
    return std::norm(point - pivot) < std::norm(from - pivot) &&
           planar_cross(to - from, point - from) * sweep <= 0;
  const double area = planar_cross(from - pivot, to - pivot);
  const double first = planar_cross(point - pivot, to - pivot) / area;
  const double last = planar_cross(from - pivot, point - pivot) / area;
  const double middle = 1 - first - last;
  return middle > 0 && first > 0 && middle * middle < 4 * first * last;
}

Nurbs Stroke::nurbs() const {
  const auto pole = [](Planar p, double weight = 1) {
    return std::array{p.real(), p.imag(), 0.0, weight};
  };
  if (kind == Kind::line) return {{1, 0}, {{{0, 0, 1, 1}, {0, 1}}}, {pole(from), pole(to)}, {}};
  Nurbs curve{{2, 0}, {{{0, 0, 0}, {0, 1}}}, {pole(from)}, {}};
  const int spans = kind == Kind::arc ? static_cast<int>(std::ceil(std::abs(sweep) / 1.6)) : 1;
  const double weight = std::cos(sweep / (2 * spans));
  for (int k = 1; k <= spans; ++k) {
    const Planar middle =
        kind == Kind::arc ? pivot + (at((k - 0.5) / spans) - pivot) / weight : pivot;
    curve.poles.push_back(pole(middle, weight));
    curve.poles.push_back(pole(k == spans ? to : at(1.0 * k / spans)));
    curve.knots[0].insert(curve.knots[0].end(), k == spans ? 3 : 2, 1.0 * k / spans);
  }
  return curve;
}

Outline rounded_polygon(std::span<const Corner> corners, Stroke::Kind blend) {
  std::vector<Stroke> blends;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Planar point = corners[k].point;
    const Planar before = point - corners[(k + corners.size() - 1) % corners.size()].point;
    const Planar after = corners[(k + 1) % corners.size()].point - point;
    const double setback =
        std::min({corners[k].setback, 0.45 * std::abs(before), 0.45 * std::abs(after)});
    const Planar ahead = before / std::abs(before);
    Stroke stroke{blend, point - setback * ahead, point + setback * (after / std::abs(after)),
                  point};
    if (blend == Stroke::Kind::arc) {
      stroke.sweep = std::arg(after * std::conj(before));
      stroke.pivot = stroke.from + Planar(0, setback / std::tan(stroke.sweep / 2)) * ahead;
    }
    blends.push_back(stroke);
  }
  Outline outline;
  for (std::size_t k = 0; k < blends.size(); ++k) {
    if (corners[k].setback > 0) outline.push_back(blends[k]);
    outline.push_back({Stroke::Kind::line, blends[k].to, blends[(k + 1) % blends.size()].from});
  }
  return outline;
}

bool Profile::contains(Planar point) const {
  bool is_inside = false;
  for (const Outline& outline : outlines) {
    for (const Stroke& stroke : outline) {
      const bool ends_above = stroke.to.imag() > point.imag();
      const bool crosses_chord =
          (stroke.from.imag() > point.imag()) != ends_above &&
          (planar_cross(stroke.to - stroke.from, point - stroke.from) > 0) == ends_above;
      is_inside = is_inside != (crosses_chord != stroke.bulges_over(point));
    }
  }
  return is_inside;
}

double Profile::distance(Planar point, bool skips_axis) const {
  double least = HUGE_VAL;
  for (const Outline& outline : outlines) {
    for (const Stroke& stroke : outline) {
      if (!skips_axis || !is_on_axis(stroke)) least = std::min(least, stroke.distance(point));
    }
  }
  return least;
}

double Profile::moment(int power) const {
  double sum = 0;
  for (const Outline& outline : outlines) {
    double own = 0;
    for (const Stroke& stroke : outline) {
      const auto green = [&](double t) {
        return std::pow(stroke.at(t).real(), power + 1) / (power + 1) * stroke.velocity(t).imag();
      };
      own += boost::math::quadrature::gauss<double, 30>::integrate(green, 0.0, 1.0);
    }
    sum += (&outline == &outlines.front() ? 1 : -1) * std::abs(own);
  }
  return sum;
}

void Profile::shift(Planar offset) {
  for (Outline& outline : outlines) {
    for (Stroke& stroke : outline) {
      stroke.from += offset;
      stroke.to += offset;
      stroke.pivot += offset;
    }
  }
}

}  // namespace tacit::testing
