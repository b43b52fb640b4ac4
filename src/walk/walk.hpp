#pragma once

#include "engine/ring.hpp"
#include "walk/path.hpp"

#include <tacit/options.hpp>

#include <functional>
#include <optional>

namespace tacit {

/// The terms of each polynomial that weigh as much as its marked term at the face. They are the
/// reduced basis of the initial ideal there.
[[nodiscard]] MarkedPolynomials initial_forms(const Ring& ring, const MarkedBasis& basis,
                                              const WallFace& face);

/// The crossing step of every path and of the fan: from the reduced basis on this side of a face
/// to a minimal basis on the far side. `forms` are the initial forms at the face.
[[nodiscard]] MarkedBasis cross(Ring& ring, const MarkedBasis& basis,
                                const MarkedPolynomials& forms, const WallFace& face);

/// When a walk may end early.
class StopRule {
 public:
  virtual ~StopRule() = default;

  /// What is wanted of a minimal basis, if the walk can end there. The basis may lack the
  /// polynomials beyond `reach`.
  [[nodiscard]] virtual std::optional<MarkedBasis> result(const MarkedBasis& basis) const = 0;

  /// From the initial forms of the basis beyond a face, the largest leading monomial that a result
  /// would need there. The heavier forms are the dearest to lift. Nothing, if no result is in
  /// sight.
  [[nodiscard]] virtual std::optional<Monomial> reach(const MarkedBasis& forms) const = 0;
};

using CrossingObserver = std::function<void(const Crossing&)>;

/// Walks from the reduced `basis` to the reduced basis for `target`, unless `stop` ends the walk
/// before. `stop` and `observe` may be empty.
[[nodiscard]] MarkedBasis walk(Ring& ring, MarkedBasis basis, const MonomialOrder& target,
                               Path kind, const StopRule* stop, const CrossingObserver& observe);

}  // namespace tacit
