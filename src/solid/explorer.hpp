#pragma once

#include "solid/decision.hpp"
#include "solid/region.hpp"

namespace tacit::solid {

/// Finds points in all the parts into which some polynomials cut a region, however thin.
///
/// Each such part touches the zeros of one, two or three of them, or a side of the region. So lines
/// of all lengths are drawn past points of those zeros, and past the edges of the faces. The roots
/// on a line cut it into stretches of constant signs, and each stretch gives a point.
class Explorer {
 public:
  /// All three must outlive the explorer.
  Explorer(const Region& region, const std::vector<QuarticPtr>& polynomials,
           const Setting& setting);

  [[nodiscard]] const std::vector<QuarticPtr>& polynomials() const { return polynomials_; }
  /// Which of them carries a part.
  [[nodiscard]] std::size_t place_of(const FacePart& part) const;

  [[nodiscard]] Signs signs_at(const Vector3& point) const;
  /// Roughly, to the zeros of the polynomials from `first` on, but for one.
  [[nodiscard]] double distance_to_others(const Vector3& point, std::size_t own,
                                          std::size_t first) const;

  using Found = std::map<Signs, std::vector<Vector3>>;

  /// Fresh points, by their signs.
  [[nodiscard]] Found explore(Random& random) const;
  /// The same and more, for the small parts that the walls of the region cut off.
  [[nodiscard]] Found explore_to_walls(Random& random) const;

  /// A point where some polynomials vanish. All patterns of their signs occur beside it.
  struct Meeting {
    Vector3 point{};
    Signs vanishing = 0;
  };
  /// The corners of the parts into which the polynomials `among` cut the cube, and fresh points of
  /// their edges and sides. Those of `held` vanish at each. Where two nearly flat surfaces stray
  /// apart, they are farthest at such a corner, however small the part that it belongs to.
  [[nodiscard]] std::vector<Meeting> meetings(Signs among, Signs held, Random& random) const;
  /// On each polynomial, halfway from each corner to the nearest other. A small side that spans a
  /// groove has its corners on the groove's faces, and is far from them only in between.
  [[nodiscard]] std::vector<Meeting> halfway_between(std::span<const Meeting> corners) const;
  /// Fresh points of one polynomial's zeros in the cube, at all distances from a point.
  [[nodiscard]] std::vector<Meeting> zeros_around(const Vector3& point, std::size_t which,
                                                  Random& random) const;
  [[nodiscard]] std::vector<Signs> signs_around(const Meeting& meeting) const;

  /// Whether no zeros lie between two points. They are then in one part, and on one side.
  [[nodiscard]] bool is_clear(const Vector3& from, const Vector3& to) const;

  /// A point within reach where these polynomials all vanish, if Newton's method finds one. Up to
  /// two of them may be asked to vanish on a wall of the cube, from 0 to 5.
  [[nodiscard]] std::optional<Vector3> common_zero(
      std::span<const std::size_t> which, Random& random,
      std::optional<unsigned> wall = std::nullopt) const;

 private:
  void draw(const Vector3& through, const Vector3& direction, double half_length, Found& found,
            Random& random) const;
  void add_meetings(std::span<const std::size_t> which, std::vector<Meeting>& found,
                    Random& random) const;
  [[nodiscard]] double random_length(double share) const;
  [[nodiscard]] Vector3 point_on_edge(Random& random) const;
  void draw_past(const Vector3& anchor, Found& found, Random& random) const;

  const Region& region_;
  const std::vector<QuarticPtr>& polynomials_;
  const Setting& setting_;
};

}  // namespace tacit::solid
