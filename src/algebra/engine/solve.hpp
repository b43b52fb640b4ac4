#pragma once

#include "algebra/arithmetic/big_float.hpp"
#include "algebra/engine/lesson_shelf.hpp"
#include "algebra/engine/ring.hpp"
#include "base/stopwatch.hpp"

#include <tacit/options.hpp>

#include <functional>
#include <vector>

namespace tacit {

/// A quarter of the machine's memory.
[[nodiscard]] std::size_t room_for_trace();

/// An algorithm of the engine with its input. It can run over any field.
struct Problem {
  std::size_t variable_count = 0;
  /// Returns the result as it is to be printed: see `Ring::sorted`. A repeated run is quiet.
  std::function<MarkedPolynomials(Ring&, bool is_repeat)> run;
  /// Chooses the learning primes. A hash of the input leaves no input that is built to defeat them.
  std::uint64_t seed = 0;
  /// Lessons of the same algorithm on other inputs, to try in modular arithmetic before learning.
  /// The judge must then accept one result only, and `run` must begin by loading `input`.
  LessonShelf* shelf = nullptr;
  std::span<const Polynomial> input{};
  /// Modular arithmetic does without a longer trace, and runs the algorithm for each prime.
  std::size_t most_trace_bytes = room_for_trace();
};

/// Judges a candidate for the result over Q.
using Judge = std::function<bool(const std::vector<Polynomial>&)>;

/// The number of bits of a learning prime, which the vector kernel of `PrimeReducer` bounds.
constexpr unsigned learning_prime_bits = 31;

/// Throws `ArgumentError` if the options contradict each other or name a wrong modulus.
void check_options(const EngineOptions& options);

/// The result modulo a prime.
[[nodiscard]] std::vector<Polynomial> solve_modulo(const Problem& problem, Word prime,
                                                   const Control& control, bool is_repeat = false);

/// The same, for a problem with a shelf. A trace from there, or a new one, is tried first: its
/// result lies in the ideal, and `accept` is to say whether it is the one.
[[nodiscard]] std::vector<Polynomial> solve_modulo_by_traces(const Problem& problem, Word prime,
                                                             const Judge& accept,
                                                             const Control& control);

/// The result over Q, in the arithmetic of `options`, as primitive polynomials.
///
/// Modular and floating arithmetic learn a trace modulo one prime and replay it. Their result is a
/// guess until `accept` approves it, and a trace that leads to none is learnt again with another
/// prime. Throws `Error` if nothing is approved. An empty `accept` stands for a run modulo a second
/// prime, which goes side by side with the first for as long as they take the same steps.
[[nodiscard]] std::vector<Polynomial> solve(const Problem& problem, const EngineOptions& options,
                                            const Judge& accept, const Control& control,
                                            Stopwatch& stopwatch);

/// One polynomial in floats.
struct FloatResult {
  Polynomial support;  ///< its monomials, from a run modulo a prime
  FloatVector values;
  FloatVector finer;  ///< the same with twice the digits, and 20 more
};

/// The result with so many digits, and with no proof. Throws `Error` unless it is one polynomial.
[[nodiscard]] FloatResult solve_in_floats(const Problem& problem, unsigned digits,
                                          const Control& control, Stopwatch& stopwatch);

/// Whether a run modulo a fresh prime gives the image of `candidate`.
[[nodiscard]] bool agrees_modulo_a_prime(const Problem& problem,
                                         const std::vector<Polynomial>& candidate,
                                         const Control& control);

/// The monic image of each polynomial modulo a prime, without those that vanish.
[[nodiscard]] std::vector<Polynomial> monic_images(const std::vector<Polynomial>& polynomials,
                                                   Word prime);

}  // namespace tacit
