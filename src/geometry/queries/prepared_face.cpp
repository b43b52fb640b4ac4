#include "geometry/queries/prepared_face.hpp"

#include <tacit/errors.hpp>

#include <numbers>

namespace tacit::queries {

PreparedFace::PreparedFace(const Face& face, double accuracy, double resolution,
                           Allowance& allowance, const std::function<bool(const Coedge&)>& owns)
    : face_(&face),
      trim_(face),
      accuracy_(accuracy),
      resolution_(resolution),
      allowance_(&allowance) {
  // The sides of a rectangular face are seldom written more exactly, as a share of its width.
  constexpr double rim = 1e-9;
  const auto [u0, u1, v0, v1] = trim_.hull();
  if (!(u0 < u1 && v0 < v1)) return;
  noise_ = spans_.emplace(face, trim_.hull()).noise();
  if (!spans_->is_bounded()) throw ArgumentError(unbounded_face);
  primitive_ = PrimitiveFace::of(face, trim_.hull(), accuracy / 256);
  if (primitive_) noise_ = std::max(noise_, primitive_->noise());
  resolution_ = std::max(resolution_, 8 * noise_);
  const Extent core{std::lerp(u0, u1, rim), std::lerp(u1, u0, rim), std::lerp(v0, v1, rim),
                    std::lerp(v1, v0, rim)};
  if (!trim_.may_cross(core) && trim_.contains({(u0 + u1) / 2, (v0 + v1) / 2})) {
    core_ = core;
    fills_primitive_ = primitive_ && rim * primitive_->length() < accuracy / 32;
  }
  for (const Coedge& coedge : trim_.coedges()) owns_.push_back(!owns || owns(coedge));
}

std::optional<bool> PreparedFace::decide_on_primitive(const Vector3& local,
                                                      Parameters& place) const {
  constexpr double turn = 2 * std::numbers::pi;
  const Parameters first = place = primitive_->parameters_of(local);
  const Extent& hull = trim_.hull();
  const SurfaceKind kind = primitive_->primitive().kind;
  // A face may wind on, as a thread does.
  const auto turns = [&](std::size_t k, bool is_angle) {
    return is_angle ? static_cast<int>((hull[2 * k + 1] - hull[2 * k]) / (2 * turn) + 0.5) : 0;
  };
  const int along_u = turns(0, kind != SurfaceKind::plane);
  const int along_v = turns(1, kind == SurfaceKind::torus);
  for (int i = -along_u; i <= along_u; ++i) {
    for (int j = -along_v; j <= along_v; ++j) {
      const Parameters own{first[0] + i * turn, first[1] + j * turn};
      if (own[0] < hull[0] || own[0] > hull[1] || own[1] < hull[2] || own[1] > hull[3]) continue;
      if (const std::optional<bool> is_within = decide(own); is_within != false) {
        place = own;
        return is_within;
      }
    }
  }
  return false;
}

Vector3 PreparedFace::normal_at(const Parameters& place) const {
  const auto [u0, u1, v0, v1] = trim_.hull();
  Tangents point{};
  for (const double share : {0.0, 1e-8, 1e-5, 1e-3}) {
    point = face_->at({std::lerp(place[0], std::lerp(u0, u1, 0.47), share),
                       std::lerp(place[1], std::lerp(v0, v1, 0.53), share)});
    const Vector3 a = (u1 - u0) * point.along[0];
    const Vector3 b = (v1 - v0) * point.along[1];
    if (norm(cross(a, b)) > 1e-11 * (squared(a) + squared(b)) + 1e3 * noise_ * (norm(a) + norm(b)))
      break;
  }
  return face_->normal(point);
}

Tangents PreparedFace::point_on(const TrimArc& arc, double share) const {
  const auto [place, slope] = arc.at(share);
  const auto [position, along] = face_->at(place);
  return {position, {slope[0] * along[0] + slope[1] * along[1], Vector3{}}};
}

void PreparedFace::add_roots(const TrimArc& arc, const Coedge& coedge, int halvings_left,
                             std::vector<EdgeRoot>& roots) const {
  EdgePiece piece(*this, arc);
  if (halvings_left == 0 || !piece.can_be_halved() ||
      piece.sag() < norm(piece.chord()) / 4 + accuracy_)
    return roots.push_back({std::move(piece), coedge.gap, coedge.edge});
  for (const TrimArc& half : arc.halves()) add_roots(half, coedge, halvings_left - 1, roots);
}

EdgeTree PreparedFace::edges_where(bool is_owned) const {
  constexpr int most_halvings = 6;
  EdgeTree edges;
  for (std::size_t k = 0; k < owns_.size(); ++k) {
    const Coedge& coedge = trim_.coedges()[k];
    if (owns_[k] == is_owned) {
      for (const TrimArc& arc : arcs_of(coedge)) add_roots(arc, coedge, most_halvings, edges.roots);
    }
    std::optional<Coedge> bridge = is_owned ? trim_.bridge_after(k) : std::nullopt;
    if (!bridge) continue;
    // The end of the coedge, and its tube, stand for a bridge that is short enough.
    bridge->gap = coedge.gap;
    const TrimArc arc = arcs_of(*bridge).front();
    if (EdgePiece(*this, arc).bounds().diagonal() >
        resolution_ / 2 + std::min(coedge.gap, accuracy_ / 32))
      add_roots(arc, *bridge, most_halvings, edges.roots);
  }
  std::vector<Bounds> boxes;
  boxes.reserve(edges.roots.size());
  for (const EdgeRoot& root : edges.roots)
    boxes.push_back(root.piece.bounds().widened(root.gap + resolution_));
  edges.tree = BoxTree(boxes);
  return edges;
}

}  // namespace tacit::queries
