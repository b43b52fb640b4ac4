#include "implicit/line_family.hpp"

#include "polynomial/terms.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// Random constants leave room for small steps below 2^49.
Word random_constant(Random& random) { return random.below(Word{1} << 48); }

/// A polynomial in v. Each coefficient is an array of values, one for each line and each u.
using Sampled = std::vector<ResidueVector>;

/// f(u0 + k, v0 + v) for k below `node_count`, repeated for each line.
Sampled sample_polynomial(const Polynomial& f, const ResidueVector& u_powers,
                          std::size_t node_count, Word v0, std::size_t v_degree,
                          std::size_t line_count, const LaneField& field) {
  const std::size_t u_size = u_powers.size() / node_count;
  ResidueVector grid((v_degree + 1) * u_size);
  for (std::size_t t = 0; t < f.size(); ++t) {
    const ExponentSpan exponents = f.exponents(t);
    grid[(exponents.size() > 1 ? exponents[1] : 0) * u_size + exponents[0]] =
        field.reduce(f.coefficient(t));
  }
  const Residues shift = LaneField::constant(v0);
  for (std::size_t pass = 0; pass < v_degree; ++pass) {
    for (std::size_t j = v_degree; j-- > pass;) {
      field.multiply_add({&grid[j * u_size], u_size}, &grid[(j + 1) * u_size], shift,
                         &grid[j * u_size]);
    }
  }
  Sampled result(v_degree + 1);
  for (std::size_t j = 0; j <= v_degree; ++j) {
    const ResidueVector values = field.matrix_product(
        {&grid[j * u_size], 0, 1}, {u_powers.data(), 1, u_size}, 1, u_size, node_count);
    result[j].reserve(line_count * node_count);
    for (std::size_t line = 0; line < line_count; ++line) {
      result[j].insert(result[j].end(), values.begin(), values.end());
    }
  }
  return result;
}

/// Row k of the Bézout matrix of p and q, from row k - 1: v times that, plus p[n-k] q - q[n-k] p.
/// Its degree is below n, and it is in the ideal of p and q.
Sampled bezout_row(const Sampled& p, const Sampled& q, std::size_t k, const Sampled* previous,
                   const LaneField& field) {
  const std::size_t n = p.size() - 1;
  Sampled row(n, ResidueVector(p.front().size()));
  for (std::size_t j = 0; j < n; ++j) {
    if (previous != nullptr && j > 0) row[j] = (*previous)[j - 1];
    field.multiply_add(row[j], p[n - k], q[j], row[j]);
    field.multiply_subtract(row[j], q[n - k], p[j], row[j]);
  }
  return row;
}

/// The Bézout determinant of p and q, with each of `others` in turn standing for q in row 0.
/// Its principal minors do not vanish, since v has been shifted at random.
Sampled bezout_determinants(const Sampled& p, const Sampled& q,
                            std::span<const Sampled* const> others, LaneField& field) {
  const std::size_t n = p.size() - 1;
  std::vector<Sampled> rows{bezout_row(p, q, 0, nullptr, field)};
  for (std::size_t k = 1; k < n; ++k) rows.push_back(bezout_row(p, q, k, &rows.back(), field));
  std::ranges::reverse(rows);
  rows.pop_back();
  for (const Sampled* other : others) rows.push_back(bezout_row(p, *other, 0, nullptr, field));

  ResidueVector minor(p.front().size(), LaneField::one);
  for (std::size_t k = 0; k + 1 < n; ++k) {
    Sampled& pivot = rows[k];
    field.multiply(minor, minor, pivot[k]);
    field.invert(pivot[k]);
    for (std::size_t j = k + 1; j < n; ++j) {
      field.multiply(pivot[j], pivot[j], pivot[k]);
      for (Sampled& row : std::span(rows).subspan(k + 1))
        field.multiply_subtract(row[j], row[k], pivot[j], row[j]);
    }
  }
  Sampled determinants;
  for (Sampled& row : std::span(rows).last(others.size())) {
    field.multiply(row.back(), row.back(), minor);
    determinants.push_back(std::move(row.back()));
  }
  return determinants;
}

/// Replaces a by its remainder modulo the monic b, and returns the quotient.
ResidueVector divide(ResidueVector& a, const ResidueVector& b, const LaneField& field) {
  ResidueVector quotient(a.size() + 1 - std::min(a.size() + 1, b.size()));
  for (std::size_t k = quotient.size(); k-- > 0;) {
    quotient[k] = a.back();
    a.pop_back();
    field.multiply_subtract({a.data() + k, b.size() - 1}, quotient[k], b, a.data() + k);
  }
  return quotient;
}

/// Replaces a by its remainder modulo b, times a power of the leading coefficient of b.
void pseudo_reduce(ResidueVector& a, const ResidueVector& b, const LaneField& field) {
  while (a.size() >= b.size()) {
    const Residues top = a.back();
    a.pop_back();
    field.multiply(a, a, b.back());
    const std::span<Residues> upper = std::span(a).last(b.size() - 1);
    field.multiply_subtract(upper, top, b, upper.data());
  }
}

/// The monic greatest common divisor. Only the final lead is inverted: a lane in which an earlier
/// one vanishes is marked as unlucky.
ResidueVector gcd(ResidueVector a, ResidueVector b, LaneField& field) {
  for (;;) {
    while (!b.empty() && (nonzero_lanes(b.back()) & field.lucky()).none()) b.pop_back();
    if (b.empty()) break;
    field.mark_unlucky(~nonzero_lanes(b.back()));
    pseudo_reduce(a, b, field);
    swap(a, b);
  }
  field.multiply(a, a, field.inverse(a.back()));
  return a;
}

}  // namespace

LineFamily::LineFamily(const Parametrization& parametrization, LaneField& field, Random& random)
    : field_(field),
      slopes_{random_constant(random), random_constant(random)},
      offsets_{random_constant(random), random_constant(random)},
      base_degree_(parametrization.parameter_count() == 1 ? 1 : parametrization.degree_in(1)),
      base_(parametrization.parameter_count(), base_degree_) {
  // Interpolation in k = u - u0 lists the coefficients from the top down. Read as they stand, they
  // are the polynomials in 1/k. That moves infinity to a random place, so no leading term vanishes.
  ResidueVector values = sample(parametrization, random);
  const std::size_t node_count = values.size() / (3 * base_.size());
  Simplex(1, static_cast<Exponent>(node_count - 1)).interpolate(values, std::array{Word{0}}, field);
  store(values);
  powers_ = field.vandermonde(0, degree() + 1, base_degree_);
}

ResidueVector LineFamily::sample(const Parametrization& parametrization, Random& random) {
  const std::size_t dimension = base_.dimension();
  const std::size_t m = parametrization.degree_in(0);
  const std::size_t n = dimension == 1 ? 0 : base_degree_;
  const std::size_t node_count = (dimension == 1 ? m : 2 * m * n) + 1;
  const ResidueVector u_powers = field_.vandermonde(random_constant(random), node_count, m);
  const Word v0 = random_constant(random);
  const auto sampled = [&](const Polynomial& f) {
    return sample_polynomial(f, u_powers, node_count, v0, n, base_.size(), field_);
  };
  const Sampled z = sampled(parametrization.numerators.back());
  const Sampled w = sampled(parametrization.denominator);

  std::vector<Sampled> planes;
  ResidueVector distances(base_.size() * node_count);
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    for (std::size_t i = 0; i < distances.size(); ++i) {
      distances[i] = LaneField::constant(offset(axis) + base_.points()[i / node_count][axis]);
    }
    Sampled& plane = planes.emplace_back(sampled(parametrization.numerators[axis]));
    for (std::size_t j = 0; j <= n; ++j) {
      field_.multiply_subtract(plane[j], LaneField::constant(slope(axis)), z[j], plane[j]);
      field_.multiply_subtract(plane[j], distances, w[j], plane[j]);
    }
  }
  // The first plane must have the full degree in v, which y alone may have.
  const Residues mix = LaneField::constant(random_constant(random));
  for (std::size_t j = 0; j <= n && dimension == 2; ++j)
    field_.multiply_add(planes[0][j], mix, planes[1][j], planes[0][j]);
  const Sampled three =
      dimension == 1
          ? Sampled{planes[0][0], z[0], w[0]}
          : bezout_determinants(planes[0], planes[1],
                                std::array<const Sampled*, 3>{&planes[1], &z, &w}, field_);

  // A row for each node, from the last down, with the three polynomials of each line in turn.
  ResidueVector values;
  values.reserve(3 * distances.size());
  for (std::size_t node = node_count; node-- > 0;) {
    for (std::size_t line = 0; line < base_.size(); ++line) {
      for (const ResidueVector& polynomial : three)
        values.push_back(polynomial[line * node_count + node]);
    }
  }
  return values;
}

void LineFamily::store(const ResidueVector& coefficients) {
  const std::size_t count = 3 * base_.size();
  std::vector<ResidueVector> polynomials(count, ResidueVector(coefficients.size() / count));
  for (std::size_t i = 0; i < coefficients.size(); ++i)
    polynomials[i % count][i / count] = coefficients[i];

  const ResidueVector fixed = gcd(polynomials[0], polynomials[3], field_);
  const ResidueVector shared = gcd(gcd(fixed, polynomials[1], field_), polynomials[2], field_);
  root_size_ = polynomials[0].size() + 1 - fixed.size();
  value_size_ = polynomials[0].size() + 1 - shared.size();
  for (std::size_t i = 0; i < count; ++i) {
    const ResidueVector& divisor = i % 3 == 0 ? fixed : shared;
    if (divisor.size() > 1) polynomials[i] = divide(polynomials[i], divisor, field_);
    expansion_.insert(expansion_.end(), polynomials[i].begin(), polynomials[i].end());
  }
  base_.interpolate(expansion_, std::array{Word{0}, Word{0}}, field_);
}

LineSection LineFamily::section(const Simplex::Point& line) const {
  const std::size_t stride = base_degree_ + 1;
  ResidueVector monomials(base_.size());
  ResidueVector second(base_.size());
  for (std::size_t k = 0; k < base_.size(); ++k) {
    monomials[k] = powers_[line[0] * stride + base_.points()[k][0]];
    second[k] = powers_[line[1] * stride + base_.points()[k][1]];
  }
  field_.multiply(monomials, monomials, second);
  const std::size_t width = root_size_ + 2 * value_size_;
  const auto evaluate = [&](std::size_t first, std::size_t size) {
    return field_.matrix_product({monomials.data(), 0, 1}, {&expansion_[first], width, 1}, 1,
                                 base_.size(), size);
  };
  LineSection result{evaluate(0, root_size_), evaluate(root_size_, value_size_),
                     evaluate(root_size_ + value_size_, value_size_)};
  // Both take the same power of the leading coefficient, so their ratio is kept.
  pseudo_reduce(result.numerator, result.roots, field_);
  pseudo_reduce(result.denominator, result.roots, field_);
  return result;
}

}  // namespace tacit
