#pragma once

#include <tacit/control.hpp>
#include <tacit/input.hpp>
#include <tacit/patch.hpp>

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tacit {

/// Control nets that are prepared for questions. It is immutable, cheap to copy and safe to query
/// from many threads. u and v are in a patch's unit square. A query with a coordinate that is not
/// finite throws `ArgumentError`.
class PatchSet {
 public:
  using Vector = std::array<double, 3>;

  struct Place {
    std::size_t index = 0;  ///< of the patch, from 1
    std::size_t face = 0;   ///< of a CAD model, or 0
    double u = 0;
    double v = 0;
    double distance = 0;
  };

  struct Hit : Place {
    Vector point{};
    /// Of length 1: out of a CAD face, and otherwise along ∂/∂u × ∂/∂v. Zero for a curve.
    Vector normal{};
    /// Where a ray that runs within the patch leaves it, which may be at infinity.
    std::optional<double> to = std::nullopt;
  };

  struct Nearest : Place {
    Vector point{};
    Vector normal{};    ///< as in a `Hit`
    double offset = 0;  ///< the distance, and negative on the side that the normal points away from
  };

  /// The offsets of the points that are nearest to one face. With no such point they are NaN.
  struct FaceOffsets {
    std::size_t face = 0;  ///< a patch that is on no face stands for one, with its own number
    std::size_t count = 0;
    double least = 0;
    double greatest = 0;
    double mean = 0;
    double rms = 0;  ///< the root of their mean square
  };

  /// The patches are taken whole. `read_patch_set` knows the trims of their faces.
  explicit PatchSet(std::span<const Patch> patches, const Control& control = {});

  /// The nearest point of each stretch of a patch that is within the tolerance, nearest first.
  [[nodiscard]] std::vector<Place> locate(const Vector& point, double tolerance) const;

  /// The one nearest place, at any range. No other is nearer by more than 1e-8 of the model's size,
  /// or 1e-6 if it is on an edge. Throws `ArgumentError` if there is no patch, if one is not
  /// bounded, or if only some of a face's patches were chosen.
  [[nodiscard]] Nearest nearest(const Vector& point) const;
  /// Sums up such places for each face, in ascending order. It can go on from an `earlier` result.
  [[nodiscard]] std::vector<FaceOffsets> by_face(std::span<const Nearest> found,
                                                 std::vector<FaceOffsets> earlier = {}) const;

  /// Every point that the patches share with a ray, by its distance from the origin. None is missed
  /// or invented. The direction has any length but 0. The control bounds the exact arithmetic that
  /// decides tangent rays and those through an edge.
  [[nodiscard]] std::vector<Hit> intersect(const Vector& origin, const Vector& direction,
                                           const Control& control = {}) const;

  /// Such as "mm", or empty if the patches came from no model that names one.
  [[nodiscard]] std::string unit() const;
  /// The patches that have no control net, and so take no part, each with the reason.
  [[nodiscard]] const std::vector<std::string>& skipped() const;
  /// What a person should know of how the file was read, a line each.
  [[nodiscard]] const std::vector<std::string>& notes() const;

  /// The representation, which is private to the library.
  struct Data;
  explicit PatchSet(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

 private:
  std::shared_ptr<const Data> data_;
};

/// The patches of a file, within the trims of their faces. `patches` is a list such as "1,17-20",
/// or empty for all. Throws `InputError`, `ArgumentError`, `Timeout` and `Interrupted`.
[[nodiscard]] PatchSet read_patch_set(const Input& input, std::string_view patches = "",
                                      const Control& control = {});

}  // namespace tacit
