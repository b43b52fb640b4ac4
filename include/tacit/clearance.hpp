#pragma once

#include <tacit/control.hpp>
#include <tacit/input.hpp>
#include <tacit/solid.hpp>

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace tacit {

struct ClearanceOptions {
  /// Pairs that are proved to be farther apart than this, and than `at_least`, are left out.
  double within = std::numeric_limits<double>::infinity();
  /// The distance that each pair is to keep. Bounds near it are narrowed until they decide.
  double at_least = 0;
  std::string bodies = {};  ///< a list such as "1,3-5". Empty selects all
  SolidOptions solid = {};  ///< for a model that is no solid yet
};

/// How two bodies lie to each other. T is the tolerance.
struct Clearance {
  enum class Relation {
    apart,
    touch,  ///< they come within T, and share no more than a layer of T
    clash,  ///< they share more
  };

  std::array<std::uint32_t, 2> bodies{};  ///< from 1, the lower first
  Relation relation = Relation::apart;
  std::array<double, 2> distance{};       ///< proved bounds on the least one, at most 2 T apart
  std::array<Solid::Vector, 2> points{};  ///< one on each body, that far apart
  double depth = 0;                       ///< of a clash: the diameter of a ball that lies in both
  Solid::Vector point{};                  ///< its centre

  /// Whether they do not clash, and are proved to be so far apart.
  [[nodiscard]] bool keeps(double least) const {
    return relation != Relation::clash && distance[0] >= least;
  }
};

[[nodiscard]] std::string_view to_string(Clearance::Relation relation);

struct Clearances {
  std::vector<Clearance> pairs;  ///< by ascending `bodies`
  /// Of all bodies, from the first: the place in the assembly, or else the name. One may be empty.
  std::vector<std::string> names;
  double tolerance = 0;
  std::string unit;
  bool passes = true;  ///< whether all pairs keep `at_least`
};

/// The least distance of each pair of bodies, from their faces. Throws `ArgumentError`, also for a
/// solid that was saved without its faces, `Timeout` and `Interrupted`.
[[nodiscard]] Clearances clearance(const Solid& solid, const ClearanceOptions& options = {},
                                   const Control& control = {});

/// The same for a saved solid or a model, whose solid need not be built for this. It also throws as
/// `read_solid` does.
[[nodiscard]] Clearances clearance(const Input& input, const ClearanceOptions& options = {},
                                   const Control& control = {});

/// As `Solid::overlaps`, in the same two ways. The two distances of the options play no part.
[[nodiscard]] std::vector<Solid::Overlap> overlaps(const Solid& solid,
                                                   const ClearanceOptions& options = {},
                                                   const Control& control = {});
[[nodiscard]] std::vector<Solid::Overlap> overlaps(const Input& input,
                                                   const ClearanceOptions& options = {},
                                                   const Control& control = {});

}  // namespace tacit
