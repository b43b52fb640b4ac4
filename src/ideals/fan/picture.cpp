#include "algebra/polynomial/order_syntax.hpp"
#include "base/standard_floats.hpp"
#include "base/strings.hpp"
#include "base/xml.hpp"
#include "ideals/polyhedra/cdd.hpp"

#include <tacit/errors.hpp>
#include <tacit/fan.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tacit {
namespace {

struct Spot {
  double x = 0;
  double y = 0;
};

/// Where the axis of each variable is drawn. A quadrant has its origin below the second.
constexpr std::array<Spot, 3> triangle{{{60, 650}, {740, 650}, {400, 61}}};
constexpr std::array<Spot, 3> quadrant{{{690, 650}, {110, 70}, {110, 650}}};

Spot spot_of(const IntegerVector& weight) {
  const Integer sum = std::accumulate(weight.begin(), weight.end(), Integer(0));
  Spot spot;
  for (std::size_t v = 0; v < weight.size(); ++v) {
    const double share = Rational(Rational(weight[v]) / sum).get_d();
    const Spot& axis = (weight.size() == 3 ? triangle : quadrant).at(v);
    spot = {spot.x + share * axis.x, spot.y + share * axis.y};
  }
  return spot;
}

std::string points_text(const std::vector<Spot>& spots) {
  return join(spots, " ",
              [](const Spot& spot) { return fmt::format("{:.2f},{:.2f}", spot.x, spot.y); });
}

std::string cone_svg(const Cone& cone, std::size_t number) {
  std::vector<Spot> corners;
  for (const IntegerVector& ray : extreme_rays(cone.facet_normals, cone.weight.size()))
    corners.push_back(spot_of(ray));
  if (cone.weight.size() == 2) corners.push_back(quadrant[2]);
  Spot centre;
  const auto count = static_cast<double>(corners.size());
  for (const Spot& corner : corners)
    centre = {centre.x + corner.x / count, centre.y + corner.y / count};
  std::ranges::sort(corners, {}, [&](const Spot& corner) {
    return std::atan2(corner.y - centre.y, corner.x - centre.x);
  });

  double room = 1e9;  // the distance from the centre to the nearest side
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Spot& a = corners[i];
    const Spot& b = corners[(i + 1) % corners.size()];
    room =
        std::min(room, std::abs((b.x - a.x) * (centre.y - a.y) - (b.y - a.y) * (centre.x - a.x)) /
                           std::hypot(b.x - a.x, b.y - a.y));
  }
  constexpr std::array fills{"#cfe3f7", "#fbe0c3", "#d3efd0", "#f6d2d6",
                             "#e2d7f3", "#fbf3bf", "#cdeeec"};
  std::string text = fmt::format(
      "<polygon points=\"{}\" fill=\"{}\" stroke=\"#444\" stroke-width=\"0.6\"><title>Cone {}: "
      "weight ({}), {} polynomials</title></polygon>\n",
      points_text(corners), fills.at(number % fills.size()), number, comma_separated(cone.weight),
      cone.basis.size());
  if (room > 9)
    text += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" font-size=\"12\">{}</text>\n", centre.x,
                        centre.y + 4, number);
  return text;
}

std::string walk_svg(const std::vector<IntegerVector>& walk) {
  std::vector<Spot> spots;
  std::ranges::transform(walk, std::back_inserter(spots), spot_of);
  std::string text =
      fmt::format("<polyline points=\"{}\" fill=\"none\" stroke=\"#c00\" stroke-width=\"2.5\"/>\n",
                  points_text(spots));
  for (std::size_t i = 0; i < walk.size(); ++i) {
    const bool is_end = i == 0 || i + 1 == walk.size();
    text += fmt::format(
        "<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"{}\" fill=\"{}\" stroke=\"#c00\" "
        "stroke-width=\"1.5\"><title>({})</title></circle>\n",
        spots[i].x, spots[i].y, is_end ? 5 : 3, is_end ? "#c00" : "#fff", comma_separated(walk[i]));
    if (is_end)
      text +=
          fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" fill=\"#c00\" font-size=\"14\">{}</text>\n",
                      spots[i].x, spots[i].y + 22, i == 0 ? "start" : "target");
  }
  return text;
}

/// The weights of the walk, with both ends.
std::vector<IntegerVector> walk_weights(const Fan& fan, const FanWalk& walk, Control control) {
  if (walk.order.empty() || fan.cones.empty()) return {};
  GroebnerOptions options;
  options.algorithm = Algorithm::walk;
  options.order = walk.order;
  options.from = walk.from.empty() ? "grevlex" : walk.from;
  const auto first_row = [&](const std::string& order) {
    return parse_order(order, fan.variables.size()).rows().front().entries();
  };
  std::vector<IntegerVector> weights{first_row(options.from)};
  options.path = Path::standard;
  options.on_crossing = [&](const Crossing& crossing) { weights.push_back(crossing.vector); };
  control.on_note = nullptr;  // they would speak of a basis that nobody asked for
  static_cast<void>(groebner_basis({fan.variables, fan.characteristic, fan.cones.front().basis},
                                   options, control));
  weights.push_back(first_row(options.order));
  return weights;
}

}  // namespace

void FanWalk::check(std::size_t variable_count) const {
  if (variable_count != 2 && variable_count != 3) {
    throw ArgumentError(fmt::format(
        "a picture shows fans in two or three variables, and this ideal has {}", variable_count));
  }
  if (order.empty() && !from.empty()) throw ArgumentError("a walk needs an order to go to");
  for (const std::string& end : {order, from}) {
    if (!end.empty()) static_cast<void>(parse_order(end, variable_count));
  }
}

std::string fan_svg(const Fan& fan, const FanWalk& walk, const Control& control) {
  const StandardFloats floats;
  walk.check(fan.variables.size());
  const std::vector<IntegerVector> weights = walk_weights(fan, walk, control);
  std::string text =
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"800\" height=\"700\" viewBox=\"0 0 800 "
      "700\" "
      "font-family=\"sans-serif\" text-anchor=\"middle\">\n<rect width=\"800\" height=\"700\" "
      "fill=\"#fff\"/>\n";
  for (std::size_t i = 0; i < fan.cones.size(); ++i) text += cone_svg(fan.cones[i], i + 1);
  for (std::size_t v = 0; v < fan.variables.size(); ++v) {
    const Spot& axis = (fan.variables.size() == 3 ? triangle : quadrant).at(v);
    const bool is_top = axis.y < 100;
    const double aside = axis.x < 400 ? -28 : 28;
    text += fmt::format("<text x=\"{}\" y=\"{}\" font-size=\"18\">{}</text>\n",
                        is_top ? axis.x : axis.x + aside, axis.y + (is_top ? -14 : 5),
                        xml_text(fan.variables[v]));
  }
  return text + (weights.empty() ? "" : walk_svg(weights)) + "</svg>\n";
}

}  // namespace tacit
