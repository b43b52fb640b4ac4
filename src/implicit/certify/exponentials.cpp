#include "implicit/certify/exponentials.hpp"

#include "algebra/polynomial/affine.hpp"
#include "algebra/polynomial/operations.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace tacit {
namespace {

std::size_t largest_norm_bits(std::span<const Polynomial> coordinates) {
  std::size_t bits = 0;
  for (const Polynomial& f : coordinates) bits = std::max(bits, bit_length(one_norm(f)));
  return bits;
}

/// f with (i w)^step for a variable, which w replaces. The last variable is i.
Polynomial on_imaginary_axis(const Polynomial& f, std::size_t variable, Exponent step) {
  Polynomial result(f.variable_count());
  for (std::size_t t = 0; t < f.size(); ++t) {
    Exponents exponents(f.exponents(t).begin(), f.exponents(t).end());
    exponents[variable] *= step;
    const Exponent turns = exponents[variable] + exponents.back();
    exponents.back() = turns % 2;
    result.append(exponents, turns % 4 < 2 ? f.coefficient(t) : Integer(-f.coefficient(t)));
  }
  return result;
}

/// f with (1 - z) / (1 + z), which is 2 / (1 + z) - 1, for a variable, times (1 + z)^degree.
Polynomial cayley_transform(const Polynomial& f, std::size_t variable, Exponent degree) {
  const Polynomial g = with_affine_for(f, variable, 2, -1);
  return with_affine_for(with_reciprocal_for(g, variable, degree), variable, 1, 1);
}

/// For a parameter of this degree, which is the tangent to the power `step`.
std::vector<Polynomial> with_exponential_for(std::vector<Polynomial> coordinates,
                                             std::size_t parameter, Exponent degree,
                                             Exponent step) {
  Integer common = 0;
  for (Polynomial& f : coordinates) {
    f = cayley_transform(on_imaginary_axis(f, parameter, step), parameter, degree * step);
    common = gcd(common, content(f));
  }
  const Integer twos = Integer(1) << mpz_scan1(common.get_mpz_t(), 0);
  for (Polynomial& f : coordinates) f = scaled(f, 1, twos);
  return coordinates;
}

/// The roots of Chebyshev's polynomials have the mean 0 and the variance 1/2. If those of a curve's
/// highest coordinate have the same in a rational affine function c of its parameter, or in i times
/// one, this puts (1 - s) / (1 + s) for c. Then s is the square of a tangent.
std::optional<std::vector<Polynomial>> as_cosines(std::vector<Polynomial> coordinates,
                                                  Exponent degree) {
  const Polynomial& highest = *std::ranges::max_element(coordinates, {}, &Polynomial::degree);
  std::array<Rational, 3> top;  // its first coefficients
  for (std::size_t t = 0; t < highest.size(); ++t) {
    const Exponent place = degree - highest.exponents(t)[0];
    if (place < top.size()) top.at(place) = highest.coefficient(t);
  }
  const Rational mean = -top[1] / top[0] / degree;
  const Rational square = 2 * (degree - 1) * mean * mean - 4 * top[2] / top[0] / degree;
  const Rational radius(sqrt(abs(square.get_num())), sqrt(square.get_den()));
  if (radius == 0 || radius * radius != abs(square)) return std::nullopt;
  for (Polynomial& f : coordinates) {
    f = with_affine_for(f, 0, radius, mean, degree);
    f = cayley_transform(square < 0 ? on_imaginary_axis(f, 0, 1) : f, 0, degree);
  }
  return coordinates;
}

}  // namespace

std::optional<std::vector<Polynomial>> in_exponentials(std::span<const Polynomial> coordinates) {
  // Below these degrees little is to be gained, and above them the transform takes seconds.
  constexpr Exponent least_degree = 8;
  constexpr Exponent most_degree = 4000;
  const Polynomial& denominator = coordinates.back();
  const std::size_t count = denominator.variable_count();
  std::optional<std::vector<Polynomial>> best;
  for (std::size_t p = 0; p < count; ++p) {
    Exponent degree = 0;
    for (const Polynomial& f : coordinates) degree = std::max(degree, degree_in(f, p));
    if (degree < least_degree || degree > most_degree) continue;
    const std::span<const Polynomial> so_far = best ? std::span(std::as_const(*best)) : coordinates;
    std::vector<Polynomial> given;
    for (const Polynomial& f : so_far) given.push_back(shifted(f, count + 1, 0));
    const auto improves = [&](const std::vector<Polynomial>& form, Exponent step) {
      std::vector<Polynomial> changed = with_exponential_for(form, p, degree, step);
      if (largest_norm_bits(changed) >= largest_norm_bits(given)) return false;
      best = std::move(changed);
      return true;
    };
    if (count == 1 && is_constant(denominator)) {
      if (const auto cosines = as_cosines(given, degree)) improves(*cosines, 2);
    } else if (degree_in(denominator, p) > 0 && 4 * denominator.size() >= degree) {
      // The denominator of a function of an angle is dense, as a power of 1 + t^2 is.
      if (improves(given, 1) || improves(given, 2)) continue;
      // A curve of tangents has t - 1/t as its inner function, which is twice a cotangent.
      std::vector<Polynomial> doubled = given;
      for (Polynomial& f : doubled) f = with_affine_for(f, p, 2, 0, degree);
      improves(doubled, 1);
    }
  }
  return best;
}

}  // namespace tacit
