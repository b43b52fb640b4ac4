#pragma once

#include "geometry/bezier.hpp"
#include "geometry/parametrization.hpp"

#include <tacit/patch.hpp>

#include <optional>
#include <string>
#include <variant>

namespace tacit {

/// Where a patch of a CAD model comes from.
struct Origin {
  std::size_t face = 0;  ///< counted from 1 in the model
  std::string name;      ///< of the face or its entity, as the file has it
  std::string surface;   ///< the kind of surface, such as "cylinder"
  /// The part of the face's own parameters that the patch covers: u0, u1, then v0, v1 if a surface.
  std::vector<double> span;
  std::string unit;
  /// A bound on how far the patch lies from the file's surface because a placement, an angle or a
  /// converted curve had to be rounded to rational numbers. It is 0 if nothing was.
  double rounding = 0;
};

/// A surface that tacit cannot treat, with the reason.
struct Unsupported {
  std::string reason;
};

struct Patch::Data {
  std::variant<BezierPatch, Parametrization, Unsupported> shape;
  std::optional<Origin> origin;
};

/// Throws `ArgumentError` unless the patch has a point for each place of its net, and some weight.
void check_net(const BezierPatch& patch);

/// Throws `Error` for an unsupported surface.
[[nodiscard]] Parametrization parametrization_of(const Patch& patch);

}  // namespace tacit
