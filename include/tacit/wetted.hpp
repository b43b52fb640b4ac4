#pragma once

#include <tacit/solid.hpp>

namespace tacit {

/// The boundary of the union of a solid's bodies, which is what a fluid around them wets. A contact
/// is no part of it, nor is a face within another body. Bodies are in contact where the gap between
/// them is below the tolerance. It is cheap to copy, and safe to query from many threads.
class WettedSurface {
 public:
  /// Throws `ArgumentError` for several bodies that were saved without their faces, `Timeout` and
  /// `Interrupted`.
  explicit WettedSurface(const Solid& solid, const Control& control = {});

  /// Negative within the union, and good to about twice the tolerance. The body and the face are
  /// those of the nearest wetted point.
  [[nodiscard]] Solid::Distance distance(const Solid::Vector& point) const;
  [[nodiscard]] std::vector<Solid::Distance> distances(std::span<const Solid::Vector> points,
                                                       const Control& control = {}) const;

 private:
  class Search;
  std::shared_ptr<const Search> search_;
};

}  // namespace tacit
