#pragma once

#include "algebra/arithmetic/integers.hpp"
#include "geometry/surfaces/bezier.hpp"

#include <array>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

namespace tacit {

/// A control net, as the image of a standard one under a map that permutes, scales and shifts the
/// axes. Nets that differ by such a map, or in the corner and the direction from which their points
/// are listed, all but surely get the same standard net.
struct StandardNet {
  /// Coordinate `axis` of the given net is origin + unit c, for a coordinate c of the standard net.
  struct Scale {
    std::size_t axis = 0;
    Rational origin;
    Rational unit;  ///< not zero
  };

  /// The patch must lie in space.
  explicit StandardNet(const BezierPatch& patch);

  /// The two degrees, all weights, and then all values of each coordinate.
  IntegerVector numbers;
  std::array<Scale, 3> scales;
};

/// The proved equations of a job's latest surfaces, by their standard nets. An invertible affine
/// map takes the generator of one image's ideal to that of the other, so mirror images and copies
/// need no proof of their own. A shelf may be used from many threads.
class NetShelf {
 public:
  struct Proved {
    Polynomial equation;
    std::string proof;
  };

  /// For this net, if another with the same standard net is on the shelf.
  [[nodiscard]] std::optional<Proved> find(const StandardNet& net) const;

  /// Drops the oldest equations to make room.
  void add(StandardNet net, Proved proved);

 private:
  struct Entry {
    std::array<StandardNet::Scale, 3> scales;
    Proved proved;
    std::size_t bytes = 0;
  };
  using Entries = std::map<IntegerVector, std::shared_ptr<const Entry>>;

  mutable std::mutex mutex_;
  Entries entries_;
  std::deque<Entries::iterator> by_age_;  ///< the oldest first
  std::size_t bytes_ = 0;
};

}  // namespace tacit
