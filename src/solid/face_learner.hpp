#pragma once

#include "solid/explorer.hpp"

#include <functional>

namespace tacit::solid {

/// What `Carrier::face` answers for a part.
[[nodiscard]] std::uint32_t name_of(const FacePart& part, const Region& region,
                                    const Setting& setting);

/// Learns which face lies where on the zeros of a leaf's polynomial, from the signs of the others.
/// A rule is nothing if those do not decide.
class FaceLearner {
 public:
  /// The explorer's first `carrier_count` polynomials carry faces, and the rest separate them. All
  /// arguments must outlive the learner.
  FaceLearner(const Region& region, const Explorer& explorer, std::size_t carrier_count,
              const Decision& side, const Setting& setting, Random& random);

  /// Whether faces may lie so close against each other that the side does not show them.
  [[nodiscard]] bool has_thin_wall();

  [[nodiscard]] std::optional<Decision> rule(std::size_t own);
  /// One that also answers 0 beyond the faces, and is tried at the points that were `missed`.
  [[nodiscard]] std::optional<Decision> trimmed_rule(std::size_t own,
                                                     std::span<const Vector3> missed);

 private:
  using Parts = std::map<std::uint32_t, const FacePart*>;  ///< by their names
  using Corners = std::vector<Explorer::Meeting>;

  [[nodiscard]] bool do_touch(const FacePart& a, const FacePart& b);
  [[nodiscard]] Parts parts_on(std::size_t own) const;
  [[nodiscard]] Corners corners_on(std::size_t own);
  [[nodiscard]] std::uint32_t better_number(std::uint32_t number, const Vector3& point,
                                            std::size_t own) const;
  [[nodiscard]] Signs other_signs(const Vector3& point, std::size_t own) const;
  [[nodiscard]] std::vector<Vector3> zeros_of(std::size_t own, std::span<const Vector3> missed);
  [[nodiscard]] Examples without_other_sides(const Examples& examples, const FacePart& own) const;

  /// These return false at a conflict.
  bool add_faces(std::size_t own, const Parts& parts, Examples& examples);
  bool add_zero(const Vector3& zero, std::size_t own, const Parts& parts, Examples& examples) const;
  bool add_stray(std::size_t own, const Corners& corners, Examples& examples) const;
  bool add_misnamed(std::size_t own, const Corners& corners, const std::function<Decision()>& learn,
                    Examples& examples) const;

  const Region& region_;
  const Explorer& explorer_;
  std::size_t carrier_count_;
  const Decision& side_;
  const Setting& setting_;
  Random& random_;
};

}  // namespace tacit::solid
