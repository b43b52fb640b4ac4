#include "geometry/queries/near_place.hpp"

#include "geometry/faces/nearest_point.hpp"

namespace tacit::queries {
namespace {

Parameters foot_within(const PreparedFace& face, const Parameters& start, const Vector3& point) {
  const Parameters place = descend([&](const Parameters& own) { return face.face().at(own); },
                                   point, start, face.trim().hull());
  return face.has(place) ? place : start;
}

Parameters foot_on_edge(const PreparedFace& face, const OnEdge& near, const Vector3& point,
                        double distance) {
  constexpr int most_arcs = 16;
  struct {
    const EdgePiece* root;
    double share = 0;  ///< of the root's arc
    Vector3 position{};
    double square = HUGE_VAL;
  } found{near.root};
  const auto try_from = [&](const EdgePiece& root, double start) {
    const auto at = [&](const Parameters& share) { return face.point_on(root.arc(), share[0]); };
    const Parameters share = descend(at, point, {start, 0}, {0, 1, 0, 0});
    const Vector3 position = at(share).position;
    if (squared(position - point) < found.square)
      found = {&root, share[0], position, squared(position - point)};
  };
  // A short piece may bend any way within its sag.
  for (const double share : {near.shares.middle(), near.shares.low, near.shares.high}) {
    if (found.square > distance * distance) try_from(*near.root, share);
  }
  // From the end of an arc, the way down may go on along the next.
  for (int arcs = 0; arcs < most_arcs && (found.share == 0 || found.share == 1); ++arcs) {
    const auto end = found;
    near.edges->tree.visit_near(end.position, face.resolution(), [&](std::uint32_t k) {
      const EdgePiece& root = near.edges->roots[k].piece;
      if (&root != end.root) try_from(root, root.share_nearest(end.position));
    });
    if (found.root == end.root) break;
  }
  return found.root->arc().at(found.share)[0];
}

}  // namespace

FaceSet::Nearest foot_near(const PreparedFace& face, const NearPlace& near, const Vector3& point,
                           double distance) {
  FaceSet::Nearest found;
  if (const std::optional<PrimitiveFace>& primitive = face.primitive();
      primitive && std::holds_alternative<OnPrimitive>(near)) {
    const PrimitiveFace::Nearest foot = primitive->nearest(point);
    static_cast<void>(face.decide_on_primitive(foot.local, found.place));
    found.point = primitive->primitive().frame.apply(foot.local);
    found.normal = primitive->normal_at(foot.local);
    found.is_on_edge = foot.is_on_border;
  } else {
    const OnEdge* const edge = std::get_if<OnEdge>(&near);
    found.place = edge != nullptr ? foot_on_edge(face, *edge, point, distance)
                                  : foot_within(face, std::get<Parameters>(near), point);
    found.point = face.face().at(found.place).position;
    found.normal = face.normal_at(found.place);
    found.is_on_edge = edge != nullptr || face.decide(found.place) != true;
  }
  found.distance = norm(found.point - point);
  return found;
}

}  // namespace tacit::queries
