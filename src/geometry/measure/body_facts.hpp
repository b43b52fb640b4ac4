#pragma once

#include "geometry/faces/face.hpp"
#include "geometry/nets/bounds.hpp"

#include <tacit/info.hpp>

#include <span>

namespace tacit::measure {

/// As in `BodyInfo`.
struct BodyFacts {
  std::string name;
  std::string solid;
  std::string instance;
  std::uint64_t face_count = 0;
  Bounds box;
  double volume = 0;
  double area = 0;
  Vector3 centroid{};
  Matrix3 inertia{};
  double error = 0;

  [[nodiscard]] BodyInfo info(std::size_t number) const;

  void fields(auto& archive) {
    archive(name, solid, instance, face_count, box, volume, area, centroid, inertia, error);
  }
};

struct Measured {
  BodyFacts facts;  ///< as if the faces were closed, with all normals outward or all inward
  /// How far they are from that: about the share of the area that is missing or turned over.
  double leak = 0;
  double area_error = 0;  ///< relative
  std::vector<double> face_areas;
  bool is_inward = false;  ///< whether the normals point into the body
};

/// The faces must be known and bounded. The result is the same for any number of threads.
[[nodiscard]] Measured measure_body(std::span<const Face* const> faces, const Control& control);

/// The measures of several shells together, of which those that face inward are voids. It lists no
/// areas of faces.
[[nodiscard]] Measured united(std::span<const Measured> shells);

/// Why faces that were sewn together bound no body after all, as in "is misread: ...", or nothing.
/// The identities of a closed boundary may fail by as much as its gaps explain, whose widths times
/// their lengths sum to `open_area`.
[[nodiscard]] std::string why_unsound(const Measured& measured, double open_area);

/// The names of the product, the solid and the instance, each if all these faces have the same.
[[nodiscard]] std::array<std::string, 3> names_of(std::span<const Face* const> faces);

/// The facts of the copies that some isometries make of a body with these faces. They keep its
/// names.
[[nodiscard]] std::vector<BodyFacts> moved(const BodyFacts& original,
                                           std::span<const Face* const> faces,
                                           std::span<const Frame> motions, const Control& control);

}  // namespace tacit::measure
