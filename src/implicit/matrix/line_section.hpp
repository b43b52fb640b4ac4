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
  /// At least so many powers of r are independent in that ring. Each polynomial that vanishes on
  /// the image, and not at the start modulo the prime, has at least this degree.
  std::size_t degree = 0;

  /// How many of the s that were found give each point, or 0 if that is no whole number.
  [[nodiscard]] std::size_t cover_count() const {
    return degree > 0 && (roots.size() - 1) % degree == 0 ? (roots.size() - 1) / degree : 0;
  }
};

/// Unless it is 0, `degree` is all but surely that of the equation. The prime 0 stands for
/// a random one.
[[nodiscard]] LineSection random_section(const PowerNet& net, Random& random,
                                         const Control& control, Word prime = 0);

/// Whether Dixon's or Bézout's whole matrix is regular at a point, for a large one that need not be
/// built then. Its determinant is the resultant of F, so it is if F has no zero. False says
/// nothing.
[[nodiscard]] bool shows_full_rank(const PowerNet& net, std::span<const Word> point,
                                   const WordField& field, const Control& control);

}  // namespace tacit::matrix
