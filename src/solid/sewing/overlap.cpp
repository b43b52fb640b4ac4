#include "solid/sewing/overlap.hpp"

#include <numbers>

namespace tacit::solid {
namespace {

Coedge polygon_through(const std::vector<Parameters>& points, std::uint32_t edge) {
  Coedge coedge{
      {{1, 0}, {{{0}, {0, 1}}}, {}, {}}, {0, static_cast<double>(points.size() - 1)}, edge};
  for (const Parameters& point : points) {
    coedge.curve.knots[0].push_back(static_cast<double>(coedge.curve.poles.size()));
    coedge.curve.poles.push_back({point[0], point[1], 0, 1});
  }
  coedge.curve.knots[0].push_back(coedge.range[1]);
  return coedge;
}

/// The two sides of a cusp stay close for long, so they count only where they coincide.
std::optional<std::uint32_t> overlapping_face(const Shell& shell, std::uint32_t own,
                                              const SurfacePoint& point, double tolerance) {
  const auto other = shell.other_face_at(point.position, own, tolerance / 10);
  if (!other || !shell.is_wedge(own, *other)) return other;
  const auto near = shell.nearest_on(*other, point.position, tolerance);
  return near && std::abs(dot(near->point - point.position, point.normal)) < tolerance / 1000
             ? other
             : std::nullopt;
}

}  // namespace

std::optional<Overlap> find_overlap(const Shell& shell, double tolerance) {
  constexpr std::size_t samples = 16;
  Random random(0);
  for (std::uint32_t k = 0; k < shell.faces().size(); ++k) {
    const ShellFace& face = shell.faces()[k];
    std::vector<Overlap> found;
    std::size_t clear = 0;
    for (std::size_t tries = 0; tries < 4 * samples && clear < samples / 2; ++tries) {
      const FlatPiece& piece = face.pieces()[random.below(face.pieces().size())];
      const double s = random.uniform();
      const Parameters parameters = piece.at(s, random.uniform());
      const SurfacePoint point = face.at(parameters);
      if (!face.trim().contains(parameters) || shell.edge_distance(point.position) < 20 * tolerance)
        continue;
      const std::optional<std::uint32_t> other = overlapping_face(shell, k, point, tolerance);
      if (!other) ++clear;
      if (other) found.push_back({{k, *other}, point.position});
      if (found.size() == samples / 2) return found.front();
    }
  }
  return std::nullopt;
}

bool may_be_wrong_side(const Face& face) {
  return face.surface.kind == Surface::Kind::sphere && face.loops.size() == 1 &&
         face.extent[1] - face.extent[0] > std::numbers::pi &&
         face.extent[3] - face.extent[2] > 3.14;
}

std::optional<Face> other_side_of_sphere(const TrimmedFace& face) {
  constexpr double pi = std::numbers::pi;
  const auto is_pole = [](const Trim::Chain& chain) {
    return std::ranges::all_of(chain.points,
                               [](const Parameters& p) { return std::abs(p[1]) > pi / 2 - 1e-6; });
  };
  const std::vector<Trim::Chain>& chains = face.trim().chains();
  if (face.face().surface.kind != Surface::Kind::sphere || face.face().loops.size() != 1 ||
      std::ranges::count_if(chains, is_pole) != 2)
    return std::nullopt;
  Face other = face.face();
  other.is_reversed = !other.is_reversed;
  other.loops = {{}};
  // At each pole the loop goes the other way round. The chains' region was on their left, so they
  // went east along the south pole.
  double shift = 0;
  for (Trim::Chain chain : chains) {
    if (is_pole(chain) && std::abs(chain.points.back()[0] - chain.points.front()[0]) <= pi)
      return std::nullopt;
    if (is_pole(chain)) chain.points = {chain.points.front(), chain.points.back()};
    for (Parameters& point : chain.points) point[0] += shift;
    if (is_pole(chain)) {
      const double turn = chain.points.back()[1] < 0 ? -2 * pi : 2 * pi;
      shift += turn;
      chain.points.back()[0] += turn;
    }
    other.loops[0].push_back(polygon_through(chain.points, chain.edge));
  }
  return other;
}

}  // namespace tacit::solid
