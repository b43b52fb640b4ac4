#include "algebra/polynomial/boxed.hpp"

#include "algebra/arithmetic/error_bound.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

namespace tacit {
namespace {

/// x = (centre + radius t) / 2^bits.
struct AxisChange {
  Integer centre;
  Integer radius;
  mp_bitcnt_t bits;

  AxisChange(const Rational& middle, const Rational& half)
      : bits(std::max(bit_length(middle.get_den()), bit_length(half.get_den())) - 1) {
    centre = Integer(middle << bits);
    radius = Integer(half << bits);
  }
};

/// A polynomial by the terms that differ only in one variable, in ascending degrees from 0. In the
/// key that variable has the exponent 0.
using Lines = std::map<Exponents, std::vector<Integer>>;

Integer& term_in(Lines& lines, Exponents& exponents, std::size_t variable) {
  const std::size_t power = std::exchange(exponents[variable], 0);
  std::vector<Integer>& line = lines[exponents];
  if (line.size() <= power) line.resize(power + 1);
  return line[power];
}

/// From lines along the variable before this one.
Lines regrouped(Lines&& lines, std::size_t variable) {
  Lines next;
  Exponents exponents;
  for (auto& [others, line] : lines) {
    for (Exponent k = 0; k < line.size(); ++k) {
      if (line[k] == 0) continue;
      exponents = others;
      exponents[variable - 1] = k;
      swap(term_in(next, exponents, variable), line[k]);
    }
  }
  return next;
}

/// Rewrites a line in t, times 2^(bits degree).
void substitute_line(std::vector<Integer>& line, std::size_t degree, const AxisChange& x) {
  for (std::size_t k = 0; k < line.size(); ++k) line[k] <<= x.bits * (degree - k);
  for (std::size_t k = line.size() - 1; k-- > 0 && x.centre != 0;) {
    for (std::size_t i = k; i + 1 < line.size(); ++i)
      mpz_addmul(line[i].get_mpz_t(), line[i + 1].get_mpz_t(), x.centre.get_mpz_t());
  }
  Integer scale = 1;
  for (Integer& c : std::span(line).subspan(1)) c *= scale *= x.radius;
}

/// From powers of t to Chebyshev's basis, times 2^degree. This is Horner's rule for 2t = z + 1/z,
/// on the coefficients of z^k, since 2 T(k) = z^k + z^-k.
void to_chebyshev(std::vector<Integer>& line, std::size_t degree) {
  for (std::size_t k = line.size(); k-- > 0;) {
    line[k] <<= degree - k;
    if (k + 2 < line.size()) line[k] += line[k + 2];
    for (std::size_t i = k; i + 2 < line.size(); ++i) line[i] += line[i + 2];
  }
  for (Integer& c : std::span(line).subspan(1)) c <<= 1;
}

/// The coefficients over 2^top, truncated, and without the zeros at their end.
std::vector<double> in_doubles(std::span<const Integer> line, long top) {
  while (!line.empty() && line.back() == 0) line = line.first(line.size() - 1);
  std::vector<double> coefficients(line.size());
  for (std::size_t k = 0; k < line.size(); ++k) coefficients[k] = scaled_down(line[k], top);
  return coefficients;
}

}  // namespace

BoxedPolynomial::BoxedPolynomial(const Polynomial& f, std::span<const double> corners,
                                 Basis basis) {
  const std::size_t n = f.variable_count();
  double widest = 0;
  double entries = 1;
  for (std::size_t v = 0; v < n; ++v) {
    widest = std::max({widest, corners[n + v] - corners[v], 1e-12 * std::abs(corners[v])});
    entries *= degree_in(f, v) + 1.0;
    if (entries > 2e7 || degree_in(f, v) > 1000 || !(widest < 1e100))
      throw LimitError("the equation or its box is too large for floating-point form");
  }
  for (std::size_t v = 0; v < n; ++v) {
    const double half =
        std::max((corners[n + v] - corners[v]) / 2, widest > 1e-100 ? widest / 64 : 1);
    const double step = std::ldexp(1.0, std::ilogb(half) - 6);
    centre.push_back(step * std::round((corners[v] + corners[n + v]) / 2 / step));
    radius.push_back(step * (std::ceil(half / step) + 1));
  }
  expand(f, basis);
}

BoxedPolynomial BoxedPolynomial::about(const Polynomial& f, std::span<const double> point) {
  // The exact expansion fills in all lower terms, and their length grows with that of the centre.
  constexpr double steps_per_unit = 4096;
  const bool is_quick = f.degree() <= 60 && f.variable_count() <= 4 &&
                        std::ranges::all_of(point, [](double x) { return std::abs(x) < 1e9; });
  BoxedPolynomial own;
  own.centre.resize(f.variable_count());
  own.radius.resize(f.variable_count(), 1);
  for (std::size_t v = 0; v < point.size() && is_quick; ++v)
    own.centre[v] = std::round(steps_per_unit * point[v]) / steps_per_unit;
  own.expand(f, Basis::power);
  return own;
}

void BoxedPolynomial::expand(const Polynomial& f, Basis basis) {
  const std::size_t n = f.variable_count();
  for (std::size_t v = 0; v < n; ++v) degrees.push_back(degree_in(f, v));
  degree = std::ranges::max(degrees);
  total_degree = f.degree();

  Lines lines;
  Exponents exponents;
  for (std::size_t t = 0; t < f.size(); ++t) {
    exponents.assign(f.exponents(t).begin(), f.exponents(t).end());
    term_in(lines, exponents, 0) += f.coefficient(t);
  }
  for (std::size_t v = 0; v < n; ++v) {
    if (v > 0) lines = regrouped(std::move(lines), v);
    const AxisChange x(centre[v], radius[v]);
    const bool is_chebyshev = basis == Basis::chebyshev;
    for (auto& [others, line] : lines) {
      substitute_line(line, degrees[v], x);
      if (is_chebyshev) to_chebyshev(line, degrees[v]);
    }
    exponent -= static_cast<long>((x.bits + (is_chebyshev ? 1 : 0)) * degrees[v]);
  }

  long top = 0;
  for (const auto& [others, line] : lines) {
    for (const Integer& c : line) top = std::max(top, static_cast<long>(bit_length(c)));
  }
  exponent += top;
  for (const auto& [others, line] : lines) {
    Run run{{others.begin(), others.end() - 1}, in_doubles(line, top)};
    if (!run.coefficients.empty()) runs.push_back(std::move(run));
  }
}

std::optional<double> BoxedPolynomial::proved_value(std::span<const double> point,
                                                    double error) const {
  const std::size_t n = point.size();
  const std::size_t width = degree + std::size_t{1};
  std::array<double, most_powers> powers;
  if (n * width > most_powers) return std::nullopt;
  double growth = 1;  // of any monomial, and so of what an underflow loses
  for (std::size_t v = 0; v < n; ++v) {
    const double x = (point[v] - centre[v]) / radius[v];
    double power = powers[v * width] = 1;
    for (std::size_t k = 1; k <= degrees[v]; ++k) powers[v * width + k] = power *= x;
    growth *= std::max(1.0, std::abs(power));
  }
  const double* const last = &powers[(n - 1) * width];
  // A sum beside the sum of its terms' sizes. Apart, GCC vectorizes each short run at a loss.
  using Pair [[gnu::vector_size(16)]] = double;
  const auto with_size = [](double x) { return Pair{x, std::abs(x)}; };
  Pair all{};
  for (const Run& run : runs) {
    Pair sum{};
    for (std::size_t k = 0; k < run.coefficients.size(); ++k)
      sum += with_size(run.coefficients[k] * last[k]);
    double factor = 1;
    for (std::size_t v = 0; v + 1 < n; ++v) factor *= powers[v * width + run.degrees[v]];
    all += with_size(factor) * sum;
  }
  const double total = all[0];
  // A term rounds twice in its coefficient, three times for each degree, once for each variable,
  // and in the sums of its run and of all runs.
  const auto roundings = static_cast<double>(2 + 3 * total_degree + n + width + runs.size());
  const double bound = rounding_error(roundings, all[1]) + underflow_error * growth;
  return bound < error * (std::abs(total) - bound) ? std::optional(total) : std::nullopt;
}

}  // namespace tacit
