#include "algebra/arithmetic/doubles.hpp"
#include "base/parallel.hpp"
#include "implicit/approximate/fit.hpp"
#include "implicit/approximate/pieces.hpp"
#include "implicit/certify/vanishing.hpp"
#include "implicit/plan.hpp"

#include <tacit/errors.hpp>
#include "base/ordered_run.hpp"
#include "base/standard_floats.hpp"
#include "implicit/approximate/subdivision.hpp"

#include <algorithm>
#include <limits>

namespace tacit {
namespace {

constexpr unsigned most_halvings = 80;
constexpr double finest = 1e-11;  ///< the least tolerance, as a share of the size of a patch
constexpr std::size_t most_pieces = 100'000;

/// A rectangle of the patch, with its fits.
struct Region {
  Rectangle domain;
  HomogeneousPatch<Rational> patch;
  std::optional<LocalFrame> frame;  ///< absent while some weight is not positive
  std::vector<Fit> fits;

  Region(Rectangle rectangle, HomogeneousPatch<Rational> part)
      : domain(std::move(rectangle)), patch(std::move(part)) {
    if (has_positive_weights(patch)) frame.emplace(patch);
  }

  Region& fit(const ApproximateOptions& options) {
    if (frame) fits = fit_patch(*frame, options.degree, options.tolerance);
    return *this;
  }

  [[nodiscard]] double error() const {
    return fits.empty() ? std::numeric_limits<double>::max()
                        : std::ranges::min_element(fits, {}, &Fit::error)->error;
  }
};

/// The next number up that has two significant digits.
double rounded_up(double x) {
  const Rational step = power_of_ten(std::lround(std::floor(std::log10(x))) - 1);
  return nearest_double(nearest_multiple(x + step / 2, step));
}

/// The size of a region along one parameter: in the model if it has a frame, else in the domain.
double extent(const Region& region, unsigned axis) {
  const std::size_t low = std::size_t{2} * axis;
  if (!region.frame) return Rational(region.domain.at(low + 1) - region.domain.at(low)).get_d();
  return greatest_speed(region.frame->patch(), axis, region.frame->radii());
}

/// Halves until all weights are positive. Around a zero without a change of sign they never are.
void require_no_pole(const Net<Rational>& weights, const Control& control) {
  constexpr std::size_t most_cells = 20'000;
  std::vector<std::pair<Net<Rational>, unsigned>> open{{weights, 0}};
  for (std::size_t count = 0; !open.empty(); ++count) {
    const auto [net, halvings] = std::move(open.back());
    open.pop_back();
    const std::vector<Rational>& w = net.values;
    if (std::ranges::min(w) > 0) continue;
    checkpoint(control);
    if (std::min({w.front(), w[net.n], w[w.size() - 1 - net.n], w.back()}) <= 0)
      throw Error("the denominator vanishes on the patch, so its distance cannot be bounded");
    if (halvings == most_halvings || count == most_cells) {
      throw Error(
          "the denominator vanishes on the patch, or comes too near to 0 to tell, so its distance "
          "cannot be bounded");
    }
    for (Net<Rational>& half : net.split(halvings % 2, Rational(1, 2)))
      open.emplace_back(std::move(half), halvings + 1);
  }
}

/// A piece with the width of its clean band.
struct CleanPiece {
  Piece piece;
  double band = 0;
};

class Subdivider {
 public:
  Subdivider(const ApproximateOptions& options, const Control& control)
      : options_(options), control_(control) {}

  /// The region as one piece, if that is proved to be within the tolerance and a clean sheet.
  /// `error` is about its distance.
  [[nodiscard]] std::optional<CleanPiece> try_equation(const Region& region, Polynomial equation,
                                                       double error) const {
    if (!region.frame) return std::nullopt;
    const LocalFrame& frame = *region.frame;
    const DistanceProver prover(frame, equation);
    const double size = frame.radii()[0];
    const double close =
        rounded_up(std::max(1.2 * error, 1e-3 * std::min(options_.tolerance, size)));
    const double band = widest_band(prover, frame, least_band(size, options_.tolerance), control_);
    for (const double bound : {close, 2 * close, options_.tolerance}) {
      if (bound <= std::min(options_.tolerance, band / 2) && prover.is_within(bound, control_))
        return CleanPiece{{region.domain, std::move(equation), bound}, band};
    }
    return std::nullopt;
  }

  /// The first fit of at most this degree whose bounds are proved.
  [[nodiscard]] std::optional<CleanPiece> try_fits(const Region& region,
                                                   std::size_t most_degree) const {
    for (const Fit& fit : std::span(region.fits).first(std::min(most_degree, region.fits.size()))) {
      if (!(fit.error < options_.tolerance) || !region.frame) continue;
      if (auto piece = try_equation(region, region.frame->to_model(fit.local), fit.error))
        return piece;
    }
    return std::nullopt;
  }

  /// The region with an equation that vanishes on it.
  [[nodiscard]] CleanPiece exact_piece(const Region& region, Polynomial equation) const {
    const double band = region.frame ? widest_band(DistanceProver(*region.frame, equation),
                                                   *region.frame, 0, control_)
                                     : 0;
    return {{region.domain, std::move(equation), 0}, band};
  }

  void cover(const Region& region, unsigned halvings, std::vector<CleanPiece>& pieces) const {
    checkpoint(control_);
    if (std::optional<CleanPiece> piece = try_fits(region, options_.degree))
      return pieces.push_back(std::move(*piece));

    if (halvings == most_halvings || pieces.size() >= most_pieces) {
      throw Error("the tolerance was not reached within the limits of " +
                  std::to_string(most_pieces) + " pieces and " + std::to_string(most_halvings) +
                  " halvings; allow a higher degree or a larger tolerance");
    }
    for (const Region& half : best_halves(region)) cover(half, halvings + 1, pieces);
  }

 private:
  [[nodiscard]] std::array<Region, 2> halves(const Region& region, unsigned axis) const {
    auto [below, above] = split(region.patch, axis, Rational(1, 2));
    const std::size_t low = std::size_t{2} * axis;
    Rectangle first = region.domain;
    Rectangle second = region.domain;
    first.at(low + 1) = second.at(low) = (region.domain.at(low) + region.domain.at(low + 1)) / 2;
    std::array<Region, 2> parts{Region(first, std::move(below)), Region(second, std::move(above))};
    for (Region& part : parts) part.fit(options_);
    return parts;
  }

  /// Halves the longer side, unless halving the other one promises fewer pieces.
  [[nodiscard]] std::array<Region, 2> best_halves(const Region& region) const {
    // Errors fall about as the size of a piece to the power of the degree plus 1, or faster.
    const auto pieces_ahead = [this](const std::array<Region, 2>& pair) {
      double count = 0;
      for (const Region& half : pair) {
        const double excess = half.error() / options_.tolerance;
        count +=
            excess < 0.9 ? 1 : 1 + std::pow(std::min(excess, 1e30), 2.0 / (options_.degree + 1));
      }
      return count;
    };
    const unsigned longer = extent(region, 0) >= extent(region, 1) ? 0 : 1;
    std::array<Region, 2> first = halves(region, longer);
    if (!region.frame || pieces_ahead(first) == 2 ||
        extent(region, 1 - longer) < options_.tolerance)
      return first;
    std::array<Region, 2> second = halves(region, 1 - longer);
    return pieces_ahead(second) < 0.95 * pieces_ahead(first) ? std::move(second) : std::move(first);
  }

  const ApproximateOptions& options_;
  const Control& control_;
};

/// The exact equation, if its degree is low enough. Cones need it: no fit is good at the apex.
std::optional<Polynomial> exact_equation(const Patch& patch, unsigned most_degree,
                                         const Control& control) {
  if (!has_degree_at_most(parametrization_of(patch), most_degree)) return std::nullopt;
  Control silent = control;
  silent.on_note = nullptr;  // its note on ranges does not hold here
  Implicitization exact = implicitize(patch, {}, silent);
  checkpoint(control);
  if (exact.status != Status::certified) return std::nullopt;
  return std::move(exact.equations.front());
}

/// The whole patch with the equation of its face.
std::optional<CleanPiece> face_piece(const Patch& patch, const Region& region,
                                     const FaceEquation& equation, const Subdivider& subdivider,
                                     const Control& control) {
  if (equation.may_be_exact && vanishes_on(equation.polynomial, parametrization_of(patch), control))
    return subdivider.exact_piece(region, equation.polynomial);
  return subdivider.try_equation(region, equation.polynomial, equation.error);
}

std::vector<CleanPiece> own_pieces(const Patch& patch, Region& region, const Subdivider& subdivider,
                                   const ApproximateOptions& options, const Control& control) {
  std::optional<Polynomial> exact = exact_equation(patch, options.degree, control);
  // A plane, a quadric or a torus keeps its own equation, however little of it the patch shows.
  if (exact && is_analytic(patch)) return {subdivider.exact_piece(region, std::move(*exact))};
  region.fit(options);
  if (exact) {
    if (auto simpler = subdivider.try_fits(region, exact->degree() - 1))
      return {std::move(*simpler)};
    // An exact equation may have other sheets at the patch. A quadric has only an apex.
    CleanPiece piece = subdivider.exact_piece(region, std::move(*exact));
    if (!region.frame || piece.piece.equation.degree() <= 2 ||
        piece.band >= least_band(region.frame->radii()[0], options.tolerance) ||
        options.tolerance < finest * region.frame->radii()[0])
      return {std::move(piece)};
  }
  require_no_pole(region.patch[3], control);

  if (region.frame && options.tolerance < finest * region.frame->radii()[0]) {
    throw Error(
        "the tolerance is below 1e-11 of the size of the patch, which the proof cannot resolve");
  }
  std::vector<CleanPiece> pieces;
  subdivider.cover(region, 0, pieces);
  return pieces;
}

FaceApproximation certified_pieces(const Patch& patch, const ApproximateOptions& options,
                                   const FaceEquations* faces, const Control& control) {
  Region region(unit_square(), measurable_form(patch));
  const Subdivider subdivider(options, control);
  std::vector<CleanPiece> pieces;
  std::optional<FaceEquations> alone;
  if (faces == nullptr || !patch.origin()) faces = &alone.emplace(std::vector{patch}, options);
  const FaceEquation* shared = faces->of(patch, control);
  if (shared != nullptr) {
    if (auto piece = face_piece(patch, region, *shared, subdivider, control))
      pieces = {std::move(*piece)};
  }
  FaceApproximation result{{Status::certified, {}, {}}, !pieces.empty()};
  if (pieces.empty()) pieces = own_pieces(patch, region, subdivider, options, control);
  for (auto& [piece, band] : pieces) {
    piece.sides = {orientation_on(patch, restricted(region.patch, piece.domain), piece.equation),
                   band};
    piece.equation.name_variables({"x", "y", "z"});
    result.pieces.push_back(std::move(piece));
  }
  return result;
}

FaceApproximation without_pieces(Status status, const std::string& reason) {
  return {{status, {}, reason}, false};
}

}  // namespace

Approximation approximate(const Patch& patch, const ApproximateOptions& options,
                          const Control& control) {
  FaceApproximation result = approximate_on_face(patch, options, nullptr, control);
  return std::move(static_cast<Approximation&>(result));
}

std::vector<Approximation> approximate(std::span<const Patch> patches,
                                       const ApproximateOptions& options, const Control& control) {
  const StandardFloats floats;
  const FaceEquations faces({patches.begin(), patches.end()}, options);
  Control silent = control;
  silent.progress = nullptr;
  std::vector<Approximation> results;
  run_in_order(patches.size(), silent, [&](std::size_t k) {
    FaceApproximation own = approximate_on_face(patches[k], options, &faces, silent);
    return Delivery{0, [&, own = std::move(own)]() mutable {
                      results.push_back(std::move(static_cast<Approximation&>(own)));
                      if (control.progress) control.progress(results.size(), patches.size());
                    }};
  });
  return results;
}

FaceApproximation approximate_on_face(const Patch& patch, const ApproximateOptions& options,
                                      const FaceEquations* faces, const Control& control) {
  const StandardFloats floats;
  if (!(options.tolerance > 0) || !std::isfinite(options.tolerance))
    throw ArgumentError("the tolerance must be a number above 0");
  if (options.degree < 1 || options.degree > DistanceProver::most_degree)
    throw ArgumentError("the degree must be from 1 to 8");
  if (const std::optional<std::string> reason = why_unmeasurable(patch))
    return without_pieces(Status::skipped, *reason);
  try {
    return certified_pieces(patch, options, faces, control);
  } catch (const Interrupted&) {
    throw;
  } catch (const Timeout& timeout) {
    return without_pieces(Status::timeout, timeout.what());
  } catch (const Error& error) {
    return without_pieces(Status::failed, error.what());
  }
}

}  // namespace tacit
