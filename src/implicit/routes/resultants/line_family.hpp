#pragma once

#include "algebra/arithmetic/lane_field.hpp"
#include "algebra/arithmetic/simplex.hpp"
#include "base/random.hpp"
#include "geometry/surfaces/parametrization.hpp"

#include <array>
#include <vector>

namespace tacit {

/// A polynomial in v. Each coefficient is an array of values, at several u on several lines.
using Sampled = std::vector<ResidueVector>;

/// The highest power of a parameter in the coordinates and the relations.
[[nodiscard]] Exponent highest_power_of(std::size_t parameter, const Parametrization& map);

/// Parallel lines in a random direction, and how they meet a plane curve or a surface in space,
/// modulo one batch of primes. Line (i, j) has x - slope(0) z = offset(0) + i and
/// y - slope(1) z = offset(1) + j. In the plane, y takes the place of z and there is no j.
///
/// On a surface, the two planes of a line pull back to polynomials P and Q in (u, v). Their
/// resultant in v has the u of each intersection as a root. The same determinant with the
/// numerator or denominator of z in one row gives that value there, up to a common factor. All
/// three have a low degree in (i, j), so a few lines determine the rest. Base points give the
/// resultant a factor that is the same on all lines, which is divided out. A plane curve may have
/// two parameters and a relation, which then stands for the second plane.
class LineFamily {
 public:
  /// The image must be a hypersurface. If the first parameter does not tell the intersections with
  /// a line apart, the denominator of each section shares a root with `roots`.
  LineFamily(const Parametrization& parametrization, LaneField& field, Random& random);

  /// The number of intersections: the degree of the image times the degree of the map.
  [[nodiscard]] Exponent degree() const { return static_cast<Exponent>(root_size_ - 1); }
  /// Whether no factor was divided out, so that the sections are the determinants themselves.
  [[nodiscard]] bool is_undivided() const { return is_undivided_; }
  [[nodiscard]] Word slope(std::size_t axis) const { return slopes_.at(axis); }
  [[nodiscard]] Word offset(std::size_t axis) const { return offsets_.at(axis); }

  /// For lines with i + j at most `degree()`. The sections point into `storage`.
  [[nodiscard]] std::vector<LineSection> sections(std::span<const Simplex::Point> lines,
                                                  ResidueVector& storage) const;

 private:
  /// The three polynomials on each line of `base_`, as values at consecutive u.
  ResidueVector sample(const Parametrization& parametrization, Random& random);
  /// The same for a few of those lines, from the homogeneous coordinates and any relation.
  Sampled sample_lines(std::vector<Sampled> coordinates, std::span<const Simplex::Point> lines,
                       Word mix);
  /// Divides out fixed factors, and stores the polynomials as functions of the line.
  void store(const ResidueVector& coefficients);

  LaneField& field_;
  std::array<Word, 2> slopes_{};
  std::array<Word, 2> offsets_{};
  Exponent base_degree_;
  Simplex base_;
  std::size_t root_size_ = 0;
  std::size_t value_size_ = 0;
  bool is_undivided_ = false;
  ResidueVector expansion_;  ///< for each monomial in (i, j): roots, numerator, denominator
  ResidueVector powers_;     ///< of i and j
};

}  // namespace tacit
