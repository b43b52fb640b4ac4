#pragma once

#include "geometry/local_frame.hpp"

#include <tacit/control.hpp>

#include <vector>

namespace tacit {

/// Proves that each point P of a patch is within a distance d of a zero of f, by showing that f has
/// opposite signs at P + d e and P - d e for a unit vector e.
///
/// By Taylor's formula that holds if d e.grad f(P) exceeds |f(P)| and the terms of higher order.
/// Each derivative of f along the patch has Bernstein coefficients, which bound it. The parameter
/// square is halved until one e serves a whole cell. Every rounding error is bounded beforehand and
/// counted against the inequality.
class DistanceProver {
 public:
  /// The highest degree of f, and of the patch in each direction.
  static constexpr unsigned most_degree = 8;
  static constexpr unsigned most_patch_degree = 30;

  /// f is in model coordinates. The frame must outlive the prover.
  DistanceProver(const LocalFrame& frame, const Polynomial& f);

  /// True is a proof. False means that none was found.
  [[nodiscard]] bool is_within(double distance, const Control& control) const;

 private:
  /// With the denominator cleared: the three partial derivatives, f, and 1.
  using Cell = std::array<Net<double>, 5>;

  struct Derivative {
    std::array<Exponent, 3> order;
    double bound;  ///< on the derivative over its factorial, on the whole patch
  };

  /// Whether the inequality holds for these coefficients of a cell, with e along their mean
  /// gradient.
  [[nodiscard]] bool holds(const Cell& cell, std::size_t first, std::size_t count,
                           double distance) const;

  const LocalFrame& frame_;
  bool is_usable_ = false;
  double relative_error_ = 0;
  Cell root_;
  std::array<double, 4>
      norms_{};  ///< the 1-norms of the local polynomials behind the first four nets
  std::vector<Derivative> higher_;
};

}  // namespace tacit
