#pragma once

#include "algebra/engine/lesson.hpp"
#include "geometry/surfaces/parametrization.hpp"

#include <optional>

namespace tacit {

/// The equation of a hypersurface on the lines along one axis.
///
/// With the other coordinates fixed, the graph has finitely many points, and the equation is the
/// minimal polynomial of the free coordinate on them. All such systems have the same monomials. So
/// the row operations are recorded for one line, and replayed for eight lines at a time in SIMD
/// lanes.
class AxisSection {
 public:
  /// The graph must have one dimension less than there are coordinates. Throws `OverBudget` if the
  /// nominal seconds of `budget` do not suffice.
  AxisSection(const GraphIdeal& graph, std::size_t axis, double budget, const Control& control);

  /// Of the equation in this coordinate.
  [[nodiscard]] Exponent degree() const { return powers_.empty() ? 0 : powers_.front(); }
  /// The powers of the coordinate that occur, the highest first.
  [[nodiscard]] const Exponents& powers() const { return powers_; }
  /// How often the map covers its image, or 0 if the degree is.
  [[nodiscard]] std::size_t cover() const { return cover_; }
  /// Nominal, for one line and one prime.
  [[nodiscard]] double seconds() const { return seconds_; }

  /// For each point of the other coordinates, the coefficients of `powers`, of which the first
  /// is 1. The field has one prime in all lanes. Returns nothing if a point is special.
  [[nodiscard]] std::optional<std::vector<Word>> at(std::span<const Word> points,
                                                    const LaneField& field,
                                                    const Control& control) const;

 private:
  /// A generator, as the coefficients of its monomials where its fixed coordinate is 0, and their
  /// slopes in that coordinate.
  struct Generator {
    std::size_t coordinate = 0;
    std::vector<Exponents> monomials;
    IntegerVector constants;
    IntegerVector slopes;
  };

  static Generator split(const Polynomial& f, std::size_t eliminated_count, std::size_t axis);
  [[nodiscard]] std::vector<Polynomial> on_random_line(Word prime, Random& random) const;

  std::size_t dimension_;
  std::vector<Generator> generators_;
  std::unique_ptr<Lesson> lesson_;
  Exponents powers_;
  std::size_t cover_ = 0;
  double seconds_ = 0;
};

}  // namespace tacit
