#pragma once

#include "base/random.hpp"
#include "implicit/matrix/moving_planes.hpp"

namespace tacit::matrix {

/// Points of a net's image on the line start + r * direction, modulo a prime. They are one point
/// over the ring of polynomials in s modulo `roots`. Polynomials go by ascending powers.
struct LineSection {
  WordField field;
  std::vector<Word> start;
  std::vector<Word> direction;  ///< whose last entry is 1

  std::vector<Word> roots = {};
  /// The numerator and the denominator of t in that ring, and the inverse of W there.
  Rows<Word> witness = {};
  /// How many powers of r are independent in that ring. Each polynomial that vanishes on the image,
  /// and not at the start modulo the prime, has at least this degree.
  std::size_t degree = 0;

  /// Whether each s that was found gives a point of its own, as it does for a single cover.
  [[nodiscard]] bool is_simple() const { return degree + 1 == roots.size(); }
};

/// For a single cover, `degree` is all but surely that of the equation.
[[nodiscard]] LineSection random_section(const PowerNet& net, Random& random,
                                         const Control& control);

}  // namespace tacit::matrix
