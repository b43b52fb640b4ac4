#include "input/cad/iges/edges.hpp"

#include "input/cad/iges/surfaces.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <iterator>

namespace tacit::cad {
namespace {

using Chain = std::vector<SpaceEdge>;

/// Points that are closer than this share of a face's size are the same. IGES has few digits.
constexpr double meeting_share = 1e-5;

CurvePart part_in_doubles(const WrittenCurve& curve) {
  const Vector3 origin = rounded(curve.origin);
  if (curve.kind == Curve::Kind::line)
    return segment_between(origin, origin + rounded(curve.first));
  if (curve.kind == Curve::Kind::ellipse)
    return elliptic_arc(origin, {rounded(curve.first), rounded(curve.second)}, curve.range);
  const Spline& spline = curve.spline.spline;
  std::optional<Nurbs> nurbs = curve.kind == Curve::Kind::nurbs ? to_nurbs(spline) : std::nullopt;
  if (!nurbs) throw NotSupported{"an edge of this kind"};
  std::array range = nurbs->range(0);
  if (const auto& given = spline.u.range)
    range = {std::max(range[0], (*given)[0].get_d()), std::min(range[1], (*given)[1].get_d())};
  if (!(range[0] < range[1])) throw ArgumentError("the range of a curve is empty");
  return {std::move(*nurbs), range};
}

bool closes_along(const Nurbs& spline, std::size_t axis) {
  const auto at = [&](double share) {
    Parameters place{};
    for (std::size_t k = 0; k < 2; ++k)
      place.at(k) = std::lerp(spline.range(k)[0], spline.range(k)[1], k == axis ? share : 0.4);
    return spline.at(place).position;
  };
  return norm(at(1) - at(0)) < meeting_share * norm(at(0.4) - at(0));
}

bool closes_up(const WrittenSurface& surface) {
  if (surface.is_derived || surface.curves.size() > 1) return false;
  if (surface.kind == SurfaceKind::extrusion)
    return closes_along(part_in_doubles(surface.curves.front()).curve, 0);
  if (surface.kind != SurfaceKind::nurbs)
    return surface.kind != SurfaceKind::plane && surface.kind != SurfaceKind::other;
  const std::optional<Nurbs> spline = to_nurbs(surface.spline.spline);
  return spline && (closes_along(*spline, 0) || closes_along(*spline, 1));
}

Chain turned_round(Chain chain) {
  std::ranges::reverse(chain);
  for (SpaceEdge& edge : chain) std::swap(edge.range[0], edge.range[1]);
  return chain;
}

/// Twice the area that a closed chain in the parameters runs counterclockwise around.
double area_within(const Chain& chain) {
  std::vector<Vector3> points;
  for (const SpaceEdge& edge : chain) {
    for (const measure::Station& station : edge.stations()) points.push_back(station.position);
  }
  double sum = 0;
  for (std::size_t k = 1; k + 1 < points.size(); ++k)
    sum += cross(points[k] - points[0], points[k + 1] - points[0])[2];
  return sum;
}

class LoopReader {
 public:
  LoopReader(const IgesFile& file, const WrittenFace& face)
      : file_(file), to_surface_(rounded(inverse_of(face.own))) {}

  std::optional<FaceBounds> read(const IgesEntity& face) && {
    if (face.type == 144 && !add_trimming_curves(face)) return std::nullopt;
    if (face.type == 143) add_boundaries(face);
    for (std::size_t k = 0; face.type == 510 && k < face.whole(2); ++k)
      add_loop(file_[face.whole(4 + k)]);
    // Without an outer loop, a face may reach to the border of its surface, which has no edges.
    if (bounds_.loops.empty() ||
        (face.type == 510 && face.whole(3) == 0 && bounds_.loops.size() < 2))
      return std::nullopt;
    const double least = meeting_share * bounds_.box().diagonal();
    for (Chain& loop : bounds_.loops) {
      std::erase_if(loop, [&](const SpaceEdge& edge) {
        return norm(edge.point_after(0.47) - edge.point_after(0)) < least;
      });
      if (!is_chain(loop, least)) return std::nullopt;
    }
    return bounds_.remove_seams(least) ? std::optional(std::move(bounds_)) : std::nullopt;
  }

 private:
  /// Each part of a curve is an edge of its own.
  [[nodiscard]] Chain chain_of(std::size_t pointer, const Frame& frame) const {
    constexpr unsigned part_bits = 20;
    Chain chain;
    for (const WrittenCurve& curve : iges_curves(file_, file_[pointer])) {
      CurvePart part = part_in_doubles(curve);
      for (auto& [x, y, z, weight] : part.curve.poles) {
        const Vector3 moved = frame.apply(Vector3{x, y, z});
        std::tie(x, y, z) = std::tie(moved[0], moved[1], moved[2]);
      }
      chain.push_back({std::make_shared<const Nurbs>(std::move(part.curve)), part.range,
                       (pointer << part_bits) + chain.size()});
    }
    return chain;
  }
  void extend(Chain& loop, std::size_t pointer, bool is_along) const {
    Chain chain = chain_of(pointer, to_surface_);
    std::ranges::move(is_along ? chain : turned_round(chain), std::back_inserter(loop));
  }

  /// The curves of an entity 144 may run either way. Their twins in the parameters say which, and
  /// also which is the outer one: Open CASCADE may write a hole in that place.
  bool add_trimming_curves(const IgesEntity& face) {
    if (face.whole(2) == 0) return false;
    std::vector<std::pair<double, std::size_t>> curves;  // in space, after their areas
    for (std::size_t k = 0; k <= face.whole(3); ++k) {
      const IgesEntity& curve = file_[face.whole(4 + k)];
      if (curve.type != 142 || curve.matrix != 0 || curve.whole(3) == 0 || curve.whole(4) == 0)
        return false;
      curves.emplace_back(area_within(chain_of(curve.whole(3), {})), curve.whole(4));
    }
    const auto outer =
        std::ranges::max(curves, {}, [](const auto& own) { return std::abs(own.first); });
    for (const auto& [area, pointer] : curves)
      extend(bounds_.loops.emplace_back(), pointer, (area > 0) == (pointer == outer.second));
    return true;
  }

  /// The standard has the face on the left of an entity 141. Curves in the parameters confirm that.
  void add_boundaries(const IgesEntity& face) {
    double area = 0;
    for (std::size_t k = 0; k < face.whole(3); ++k) {
      const IgesEntity& boundary = file_[face.whole(4 + k)];
      if (boundary.type != 141 || boundary.matrix != 0) throw NotSupported{"this boundary"};
      Chain& loop = bounds_.loops.emplace_back();
      Chain flat;
      for (std::size_t i = 0, at = 5; i < boundary.whole(4);
           ++i, at += 3 + boundary.whole(at + 2)) {
        extend(loop, boundary.whole(at), boundary.whole(at + 1) != 2);
        for (std::size_t j = 0; j < boundary.whole(at + 2); ++j)
          std::ranges::move(chain_of(boundary.whole(at + 3 + j), {}), std::back_inserter(flat));
      }
      area += area_within(flat);
    }
    bounds_.is_side_certain = area > 0;
  }

  /// An entity 508, whose items are vertices, or edges in a list with their curves in the
  /// parameters.
  void add_loop(const IgesEntity& entity) {
    Chain& loop = bounds_.loops.emplace_back();
    for (std::size_t i = 0, at = 2; i < entity.whole(1); ++i, at += 5 + 2 * entity.whole(at + 4)) {
      if (entity.whole(at) != 0) continue;
      const IgesEntity& list = file_[entity.whole(at + 1)];
      if (list.type != 504 || entity.whole(at + 2) == 0)
        throw ArgumentError("an edge is in no list");
      extend(loop, list.whole(5 * entity.whole(at + 2) - 3), entity.whole(at + 3) != 0);
    }
  }

  /// Whether each edge starts where the one before it ends. A closed curve may start anywhere.
  static bool is_chain(Chain loop, double least) {
    const double widest_step = 100 * least;
    std::erase_if(loop, [&](const SpaceEdge& edge) {
      return norm(edge.point_after(1) - edge.point_after(0)) < least;
    });
    for (std::size_t k = 0; k < loop.size(); ++k) {
      if (norm(loop[(k + 1) % loop.size()].point_after(0) - loop[k].point_after(1)) > widest_step)
        return false;
    }
    return true;
  }

  const IgesFile& file_;
  Frame to_surface_;
  FaceBounds bounds_;
};

}  // namespace

std::optional<FaceBounds> iges_bounds(const IgesFile& file, const IgesEntity& entity,
                                      const WrittenFace& face) {
  try {
    return closes_up(face.surface) ? LoopReader(file, face).read(entity) : std::nullopt;
  } catch (const NotSupported&) {
    return std::nullopt;
  } catch (const ArgumentError&) {
    return std::nullopt;  // the kernel may do without the damaged curve, as it has each twice
  }
}

}  // namespace tacit::cad
