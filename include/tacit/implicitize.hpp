#pragma once

#include <tacit/control.hpp>
#include <tacit/options.hpp>
#include <tacit/patch.hpp>
#include <tacit/polynomial.hpp>

#include <memory>
#include <string>
#include <vector>

namespace tacit {

/// The route from a parametrization to its equations. All give the same equations.
enum class Method {
  automatic,  ///< the quickest route that applies
  walk,       ///< the Gröbner walk, for any parametrization
  direct,     ///< resultants along lines, for plane curves and surfaces in space
};

/// How an equation is given.
enum class Form {
  expanded,  ///< as a sum of terms
  matrix,    ///< as a determinant, unless the sum is about as short as the patch's net
};

class MatrixForm;  // in matrix.hpp

struct ImplicitizeOptions : EngineOptions {
  Method method = Method::automatic;
  /// A patch is skipped if its equation is estimated to have more decimal digits than this.
  double size_limit = 2e8;
  /// Gives the result its `stats`. The patch then keeps to one thread, whose clock they are
  /// from.
  bool keeps_stats = false;
  /// Whether the patches of a job may use each other's traces. That changes only their times.
  bool shares_traces = true;
  /// Without it, floating arithmetic of so many `digits` gives an `approximation` of a
  /// hypersurface.
  bool rationalizes = true;
  Form form = Form::expanded;
};

/// What a patch cost.
struct Statistics {
  double seconds = 0;         ///< of processor time
  std::size_t crossings = 0;  ///< none, if another patch's trace served
  std::size_t primes = 0;     ///< that gave the coefficients, without those of the certificate
  std::size_t digits = 0;     ///< of the last run in floats
  std::vector<Stage> stages;
  /// The route within its method, such as `resultants` or `walk`.
  std::string route_name = "none";
};

/// An equation in floats, scaled so that the largest coefficient in size is 1.
struct FloatEquation {
  struct Term {
    std::vector<Exponent> exponents;
    std::string coefficient;  ///< a decimal
  };
  std::vector<Term> terms;
  /// Each coefficient is within 10^-correct_digits of that of a run with twice the digits.
  unsigned correct_digits = 0;
};

struct Implicitization {
  Status status = Status::failed;
  /// The coordinates, then the constants.
  std::vector<std::string> variables;
  /// The reduced grevlex basis of the ideal of the image: one polynomial for a hypersurface,
  /// and none for an image that fills its space.
  std::vector<Polynomial> equations;
  /// What was proved, for a certified result.
  std::string proof;
  /// Why there is no result, or no proof.
  std::string reason;
  /// The kind of route that ran: `walk` stands for all that compute a Gröbner basis.
  Method method = Method::automatic;
  std::vector<Stage> stages;
  std::uint64_t modulus = 0;  ///< of the status `modular`
  /// If the options keep them.
  std::optional<Statistics> stats = std::nullopt;
  /// In place of the equations, for the status `approximate`.
  std::optional<FloatEquation> approximation = std::nullopt;
  /// In place of the equations, or null. Only `Form::matrix` gives one.
  std::shared_ptr<const MatrixForm> matrix = nullptr;
};

/// Computes and certifies the implicit equations of a patch. A patch that fails, is skipped or
/// runs out of time says so in its status. Throws `ArgumentError` for options that contradict
/// each other, and `Interrupted`.
[[nodiscard]] Implicitization implicitize(const Patch& patch,
                                          const ImplicitizeOptions& options = {},
                                          const Control& control = {});

struct Verdict {
  bool is_proved = false;
  /// What was proved, or else the condition that fails.
  std::string explanation;
};

/// Decides whether `equations` are the implicit equations of the patch, by the certificate alone.
[[nodiscard]] Verdict verify(const Patch& patch, const std::vector<Polynomial>& equations,
                             const Control& control = {});

struct Factor {
  Polynomial polynomial;
  unsigned multiplicity = 1;
};

/// The irreducible factors over Q, each primitive with a positive leading coefficient in grevlex.
/// The control cannot stop the one call to FLINT.
[[nodiscard]] std::vector<Factor> factor(const Polynomial& polynomial, const Control& control = {});

}  // namespace tacit
