#include "geometry/patch.hpp"

#include <tacit/errors.hpp>

#include <algorithm>

namespace tacit {

void check_net(const BezierPatch& patch) {
  if (patch.points.size() != (std::size_t{patch.m} + 1) * (std::size_t{patch.n} + 1)) {
    throw ArgumentError("a patch of bidegree (m, n) needs (m+1)(n+1) control points");
  }
  if (std::ranges::all_of(patch.points, [](const ControlPoint& p) { return p.weight == 0; })) {
    throw ArgumentError("all weights of the patch are zero");
  }
}

Patch::Patch(unsigned m, unsigned n, std::vector<ControlPoint> points)
    : Patch(Data{BezierPatch{m, n, std::move(points)}, std::nullopt}) {
  check_net(std::get<BezierPatch>(data_->shape));
}

Patch::Patch(Data data) : data_(std::make_shared<const Data>(std::move(data))) {}

Parametrization parametrization_of(const Patch& patch) {
  const auto& shape = patch.data().shape;
  if (const auto* bezier = std::get_if<BezierPatch>(&shape)) return parametrization_of(*bezier);
  if (const auto* unsupported = std::get_if<Unsupported>(&shape)) throw Error(unsupported->reason);
  return std::get<Parametrization>(shape);
}

}  // namespace tacit
