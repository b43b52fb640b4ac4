#pragma once

#include <tacit/groebner.hpp>

#include <cstdint>
#include <string>
#include <vector>

/// This header needs the library `tacit::polyhedral`, which links cddlib and so falls under the
/// GPL.
namespace tacit {

/// Both give the same fan.
enum class FanAlgorithm {
  traversal,      ///< crosses every facet with the step of the Gröbner walk
  mora_robbiano,  ///< branches on every choice of a leading term in Buchberger's algorithm
};

struct FanOptions {
  FanAlgorithm algorithm = FanAlgorithm::traversal;
  /// A prime below 2^63 to compute modulo, or 0 for the field of the ideal.
  std::uint64_t modulus = 0;
};

/// The weights, none negative, for which one marked basis is the reduced Gröbner basis.
struct Cone {
  /// Each polynomial has its marked term first.
  std::vector<Polynomial> basis;
  /// The primitive inner normal of each facet, those on the border of the orthant included.
  std::vector<std::vector<Integer>> facet_normals;
  /// A positive weight in the interior.
  std::vector<Integer> weight;
};

struct Fan {
  std::vector<std::string> variables;
  std::uint64_t characteristic = 0;
  /// In an order that depends on the ideal alone.
  std::vector<Cone> cones;
};

/// All marked reduced Gröbner bases of an ideal, computed exactly.
/// Throws `ArgumentError`, `LimitError`, `Timeout` and `Interrupted`.
[[nodiscard]] Fan groebner_fan(const Ideal& ideal, const FanOptions& options = {},
                               const Control& control = {});

/// The union of the bases, which is a Gröbner basis for every order. Terms descend in grevlex.
[[nodiscard]] std::vector<Polynomial> universal_basis(const Fan& fan);

/// The standard walk that a picture shows, between two orders as in `GroebnerOptions`.
struct FanWalk {
  std::string order = {};  ///< empty for no walk
  std::string from = {};   ///< empty for grevlex

  /// Throws the `ArgumentError` of `fan_svg` for so many variables, before any fan is computed.
  void check(std::size_t variable_count) const;
};

/// An SVG picture of a fan in two or three variables: the weights whose entries have a fixed sum,
/// or for two variables the quadrant. Throws as `groebner_fan` does.
[[nodiscard]] std::string fan_svg(const Fan& fan, const FanWalk& walk = {},
                                  const Control& control = {});

}  // namespace tacit
