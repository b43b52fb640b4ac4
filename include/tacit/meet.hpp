#pragma once

#include <tacit/control.hpp>
#include <tacit/input.hpp>
#include <tacit/patch.hpp>

#include <array>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace tacit {

struct MeetOptions {
  /// How far a polyline may be from its curve, in the model's unit. It must be given.
  double tolerance = 0;
  /// A list such as "1,17-20". Empty selects all. Each pair of these is taken, unless one of the
  /// next two is set.
  std::string patches = {};
  std::string with = {};  ///< each of the patches with each of this list
  bool self = false;      ///< each of the patches with itself
};

/// A part of what two patches share.
struct Meeting {
  enum class Kind {
    arc,      ///< proved to be one smooth curve, with two ends
    loop,     ///< the same, and closed: its last point is its first
    contact,  ///< a single point, or a place where the patches are tangent or coincide
  };
  /// x, y and z, then u and v on the first patch, and s and t on the second.
  using Point = std::array<double, 7>;

  std::array<std::size_t, 2> patches{};  ///< from 1, the lower first
  std::array<std::size_t, 2> faces{};    ///< of a CAD model, or 0
  Kind kind = Kind::contact;
  /// Whether the points are spread over an area where the patches coincide. Otherwise they are in
  /// order along a curve.
  bool is_spread = false;
  std::vector<Point> points;
};

[[nodiscard]] std::string_view to_string(Meeting::Kind kind);

struct Meetings {
  std::vector<Meeting> parts;  ///< by ascending `patches`
  /// The patches that take no part, such as curves and formulas, each with the reason.
  std::vector<std::string> skipped = {};

  /// Writes the polylines to a file whose name ends in .obj or .vtp, or else the command's records.
  /// It appears only when it is complete. Throws `Error`.
  void save(const std::filesystem::path& file) const;
};

/// The curves in which the patches of a file cross, within the trims of their faces. No part is
/// missed, however small, and the seam of two neighbours is none. Throws `InputError`,
/// `ArgumentError`, `Timeout` and `Interrupted`.
[[nodiscard]] Meetings meet(const Input& input, const MeetOptions& options,
                            const Control& control = {});

/// The same for whole patches.
[[nodiscard]] Meetings meet(const std::vector<Patch>& patches, const MeetOptions& options,
                            const Control& control = {});

}  // namespace tacit
