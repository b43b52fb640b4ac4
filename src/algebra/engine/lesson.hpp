#pragma once

#include "algebra/engine/ring.hpp"
#include "algebra/engine/trace.hpp"

#include <functional>
#include <optional>

namespace tacit {

/// One recorded run: the trace of its numbers, and the monomials of its result.
class Lesson {
 public:
  /// With a `second_prime`, the whole run is also done modulo that: see `second_image`.
  Lesson(std::size_t variable_count, const std::function<MarkedPolynomials(Ring&)>& run, Word prime,
         const Control& control, std::size_t most_bytes = SIZE_MAX, Word second_prime = 0);

  /// The result modulo the prime, if the trace outgrew `most_bytes`. The lesson is then empty.
  [[nodiscard]] const std::optional<std::vector<Polynomial>>& untraced() const { return untraced_; }

  [[nodiscard]] const Trace& trace() const { return trace_; }
  /// The result with 1 for each coefficient.
  [[nodiscard]] const std::vector<Polynomial>& supports() const { return supports_; }
  /// The result with these coefficients, which are moved from.
  [[nodiscard]] std::vector<Polynomial> polynomials(std::vector<IntegerVector>& vectors) const;

  /// The result modulo the second prime. There is one only if each row that was zero in the
  /// recorded run was so there too, and so a second run would have given it.
  [[nodiscard]] const std::optional<std::vector<Polynomial>>& second_image() const {
    return second_image_;
  }

  /// This lesson for other coefficients. The run must have begun by loading polynomials with the
  /// monomials of `input`. Nothing, if their sizes show that it did not.
  [[nodiscard]] std::optional<Lesson> for_input(std::span<const Polynomial> input) const;

 private:
  Trace trace_;
  std::vector<Polynomial> supports_;
  std::optional<std::vector<Polynomial>> untraced_;
  std::optional<std::vector<Polynomial>> second_image_;
};

}  // namespace tacit
