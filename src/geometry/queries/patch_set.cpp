#include "geometry/queries/patch_set.hpp"

#include "algebra/arithmetic/doubles.hpp"
#include "base/parallel.hpp"
#include "base/standard_floats.hpp"
#include "geometry/queries/prepared_face.hpp"
#include "geometry/surfaces/patch.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

#include <map>

namespace tacit {
namespace {

std::optional<std::string> why_without_net(const Patch& patch) {
  if (const auto* unsupported = std::get_if<Unsupported>(&patch.data().shape))
    return unsupported->reason;
  if (patch.kind() != Patch::Kind::bezier) return "formulas have no control net";
  if (std::ranges::max(patch.degrees()) > PatchNet::most_degree) return "its degree is above 100";
  return std::nullopt;
}

std::vector<std::pair<std::size_t, Patch>> numbered(std::span<const Patch> patches) {
  std::vector<std::pair<std::size_t, Patch>> all;
  for (const Patch& patch : patches) all.emplace_back(all.size() + 1, patch);
  return all;
}

/// With the patch's own parameters, and weights of at most 1.
Face as_face(const Patch& patch) {
  const auto& [m, n, points, is_plane] = std::get<BezierPatch>(patch.data().shape);
  Face face;
  face.extent = all_shares;
  face.is_reversed = patch.origin() && patch.origin()->is_reversed;
  face.surface.kind = SurfaceKind::nurbs;
  Nurbs& spline = face.surface.nurbs;
  spline.degrees = {m, n};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    spline.knots.at(axis).assign(spline.degrees.at(axis) + 1, 0);
    spline.knots.at(axis).resize(2 * spline.knots.at(axis).size(), 1);
  }
  Rational heaviest = 0;
  for (const ControlPoint& point : points)
    heaviest = std::max<Rational>(heaviest, abs(point.weight));
  for (const auto& [position, weight] : points) {
    const Vector3 own = weight != 0 ? mapped(position, nearest_double) : Vector3{};
    if (!(norm(own) < most_coordinate)) face.fault = queries::unbounded_face;
    spline.poles.push_back({own[0], own[1], own[2], nearest_double(weight / heaviest)});
  }
  return face;
}

/// The bounds on rounding grow with the square of this ratio, and then prove no nearest point.
bool has_uneven_weights(const PatchNet& net) {
  return std::ranges::any_of(net.values, [&](const PatchNet::Tuple& own) {
    return own[3] != 0 && std::abs(own[3]) < 1e-7 * net.bounds[3].magnitude;
  });
}

void visit_flat_pieces(const queries::SurfacePiece& piece, const Vector3& point,
                       const double& reach, const auto& visit) {
  if (!(piece.box().squared_distance(point) <= reach * reach)) return;
  if (piece.is_flat()) return visit(piece);
  for (const queries::SurfacePiece& half : piece.halves())
    visit_flat_pieces(half, point, reach, visit);
}

}  // namespace

Vector3 queries::finite(const PatchSet::Vector& given) {
  if (!(std::isfinite(given[0]) && std::isfinite(given[1]) && std::isfinite(given[2])))
    throw ArgumentError("a coordinate is not a finite number");
  return {given};
}

PatchSet::Data::Data(const std::vector<std::pair<std::size_t, Patch>>& patches,
                     std::shared_ptr<const Boundary> model, std::vector<std::string> remarks,
                     const Control& control)
    : boundary(std::move(model)), notes(std::move(remarks)) {
  const StandardFloats floats;
  for (const auto& [index, patch] : patches) {
    const std::optional<Origin>& origin = patch.origin();
    if (const std::optional<std::string> reason = why_without_net(patch)) {
      skipped.push_back(fmt::format("patch {}: skipped: {}", index, *reason));
    } else if (!boundary || !origin || !origin->is_trimmed_away) {
      members.push_back({index, patch});
    }
  }
  std::vector<Face> faces(members.size());
  parallel_for(members.size(), control, [&](std::size_t k) {
    Face& face = faces[k] = as_face(members[k].patch);
    const auto [m, n] = face.surface.nurbs.degrees;
    members[k].net = bezier_form<4>(face.surface.nurbs, {0, 1, m}, {0, 1, n});
    const BezierSpans spans(face, all_shares);
    if (!spans.is_bounded()) face.fault = queries::unbounded_face;
    members[k].is_bounded = face.fault.empty();
    members[k].noise = 2 * spans.noise();
  });
  sheets = FaceSet(std::move(faces), 0);
  add_charts();
  for (std::uint32_t k = 0; k < members.size(); ++k) {
    if (has_uneven_weights(members[k].net))
      misfit =
          fmt::format("the weights of patch {} differ by a factor of over 1e7", members[k].index);
    if (members[k].is_bounded) continue;
    unbounded.push_back(k);
    if (!members[k].chart) misfit = fmt::format("patch {} is not bounded", members[k].index);
  }
}

void PatchSet::Data::add_charts() {
  const auto face_of = [this](const queries::Member& member) {
    const std::optional<Origin>& origin = member.patch.origin();
    return boundary && origin && origin->span.size() == 4 ? origin->face : 0;
  };
  std::set<std::size_t> numbers;
  for (const queries::Member& member : members) numbers.insert(face_of(member));
  numbers.erase(0);
  std::vector<Face> faces;
  std::map<std::size_t, std::uint32_t> places;
  for (const std::size_t number : numbers) {
    const Face& face = boundary->faces.at(number - 1);
    if (!face.fault.empty() || !(rough_box(face).high[0] < Bounds::far)) continue;
    places.emplace(number, faces.size());
    face_numbers.push_back(number);
    faces.push_back(face);
  }
  trimmed = FaceSet(std::move(faces), 0);
  for (queries::Member& member : members) {
    if (const auto place = places.find(face_of(member)); place != places.end())
      member.chart.emplace(trimmed, place->second, member.net, member.patch.origin().value());
  }
}

void PatchSet::Data::visit_near(
    const Vector3& point, const double& reach,
    const std::function<void(const queries::Member&, const Extent&)>& visit) const {
  sheets.tree().visit_near(point, reach, [&](std::uint32_t k) {
    visit_flat_pieces(
        sheets.prepared(k).surface(), point, reach,
        [&](const queries::SurfacePiece& piece) { visit(members[k], piece.extent()); });
  });
  for (const std::uint32_t k : unbounded) visit(members[k], all_shares);
}

PatchSet::PatchSet(std::span<const Patch> patches, const Control& control)
    : data_(std::make_shared<const Data>(numbered(patches), nullptr, std::vector<std::string>(),
                                         control)) {}

const std::vector<std::string>& PatchSet::skipped() const { return data_->skipped; }
const std::vector<std::string>& PatchSet::notes() const { return data_->notes; }

}  // namespace tacit
