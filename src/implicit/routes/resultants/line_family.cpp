#include "implicit/routes/resultants/line_family.hpp"

#include "algebra/polynomial/terms.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// Random constants leave room for small steps below 2^49.
Word random_constant(Random& random) { return random.below(Word{1} << 48); }

/// f(u0 + k, v0 + v) for k below `node_count`.
Sampled sample_polynomial(const Polynomial& f, const ResidueVector& u_powers,
                          std::size_t node_count, Word v0, std::size_t v_degree,
                          const LaneField& field) {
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
    result[j] = field.matrix_product({&grid[j * u_size], 0, 1}, {u_powers.data(), 1, u_size}, 1,
                                     u_size, node_count);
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
Sampled bezout_determinants(const Sampled& p, const Sampled& q, std::span<const Sampled> others,
                            LaneField& field) {
  const std::size_t n = p.size() - 1;
  std::vector<Sampled> rows{bezout_row(p, q, 0, nullptr, field)};
  for (std::size_t k = 1; k < n; ++k) rows.push_back(bezout_row(p, q, k, &rows.back(), field));
  std::ranges::reverse(rows);
  rows.pop_back();
  for (const Sampled& other : others) rows.push_back(bezout_row(p, other, 0, nullptr, field));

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

/// Puts at the start of a its remainder modulo b, times a power of the leading coefficient of b.
void pseudo_reduce(std::span<Residues> a, std::span<const Residues> b, const LaneField& field) {
  while (a.size() >= b.size()) {
    const Residues& top = a.back();
    a = a.first(a.size() - 1);
    field.multiply(a, a.data(), b.back());
    const std::span<Residues> upper = a.last(b.size() - 1);
    field.multiply_subtract(upper, top, b.data(), upper.data());
  }
}

/// The monic greatest common divisor. A lane in which a leading coefficient is no unit is marked as
/// unlucky.
ResidueVector gcd(ResidueVector a, ResidueVector b, LaneField& field) {
  Residues leads = LaneField::one;
  for (;;) {
    while (!b.empty() && (nonzero_lanes(b.back()) & field.lucky()).none()) b.pop_back();
    if (b.empty()) break;
    field.mark_unlucky(~nonzero_lanes(b.back()));
    leads = field.product(leads, b.back());
    pseudo_reduce(a, b, field);
    a.resize(std::min(a.size(), b.size() - 1));
    swap(a, b);
  }
  field.multiply(a, a, field.product(leads, field.inverse(field.product(leads, a.back()))));
  return a;
}

}  // namespace

Exponent highest_power_of(std::size_t parameter, const Parametrization& map) {
  Exponent degree = map.degree_in(parameter);
  for (const Polynomial& f : map.relations) degree = std::max(degree, degree_in(f, parameter));
  return degree;
}

LineFamily::LineFamily(const Parametrization& parametrization, LaneField& field, Random& random)
    : field_(field),
      slopes_{random_constant(random), random_constant(random)},
      offsets_{random_constant(random), random_constant(random)},
      base_degree_(parametrization.parameter_count() == 1 ? 1
                                                          : highest_power_of(1, parametrization)),
      base_(parametrization.coordinate_count() - 1, base_degree_) {
  // Interpolation in k = u - u0 lists the coefficients from the top down. Read as they stand, they
  // are the polynomials in 1/k. That moves infinity to a random place, so no leading term vanishes.
  ResidueVector values = sample(parametrization, random);
  const std::size_t node_count = values.size() / (3 * base_.size());
  Simplex(1, static_cast<Exponent>(node_count - 1)).interpolate(values, std::array{Word{0}}, field);
  store(values);
  powers_ = field.vandermonde(0, degree() + 1, base_degree_);
}

ResidueVector LineFamily::sample(const Parametrization& parametrization, Random& random) {
  const std::size_t m = highest_power_of(0, parametrization);
  const std::size_t n = parametrization.parameter_count() == 1 ? 0 : base_degree_;
  const std::size_t node_count = (n == 0 ? m : 2 * m * n) + 1;
  const ResidueVector u_powers = field_.vandermonde(random_constant(random), node_count, m);
  const Word v0 = random_constant(random);
  const Word mix = random_constant(random);
  std::vector<Sampled> coordinates;
  std::vector<Polynomial> given = parametrization.homogeneous_coordinates();
  given.insert(given.end(), parametrization.relations.begin(), parametrization.relations.end());
  coordinates.reserve(given.size());
  for (const Polynomial& f : given)
    coordinates.push_back(sample_polynomial(f, u_powers, node_count, v0, n, field_));

  // A row for each node, from the last down, with the three polynomials of each line in turn.
  ResidueVector values(node_count * base_.size() * 3);
  const std::size_t at_once = std::max<std::size_t>(256 / node_count, 1);
  for (std::size_t first = 0; first < base_.size(); first += at_once) {
    const auto lines =
        std::span(base_.points()).subspan(first, std::min(at_once, base_.size() - first));
    const Sampled three = sample_lines(coordinates, lines, mix);
    for (std::size_t i = 0; i < lines.size() * node_count; ++i) {
      const std::size_t at =
          (node_count - 1 - i % node_count) * base_.size() + first + i / node_count;
      for (std::size_t k = 0; k < 3; ++k) values[3 * at + k] = three[k][i];
    }
  }
  return values;
}

Sampled LineFamily::sample_lines(std::vector<Sampled> coordinates,
                                 std::span<const Simplex::Point> lines, Word mix) {
  const std::size_t dimension = base_.dimension();
  const std::size_t node_count = coordinates.front().front().size();
  for (Sampled& coordinate : coordinates) {
    for (ResidueVector& values : coordinate) {
      values.resize(lines.size() * node_count);
      for (std::size_t i = node_count; i < values.size(); ++i) values[i] = values[i - node_count];
    }
  }
  const Sampled& z = coordinates[dimension];
  const Sampled& w = coordinates[dimension + 1];
  ResidueVector distances(lines.size() * node_count);
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    for (std::size_t i = 0; i < distances.size(); ++i)
      distances[i] = LaneField::constant(offset(axis) + lines[i / node_count][axis]);
    Sampled& plane = coordinates[axis];
    for (std::size_t j = 0; j < plane.size(); ++j) {
      field_.multiply_subtract(plane[j], LaneField::constant(slope(axis)), z[j], plane[j]);
      field_.multiply_subtract(plane[j], distances, w[j], plane[j]);
    }
  }
  Sampled& p = coordinates[0];
  if (coordinates.size() == 3) return {p[0], z[0], w[0]};
  // A relation goes second, as a plane that is the same for all lines.
  if (dimension == 1)
    std::rotate(coordinates.begin() + 1, coordinates.end() - 1, coordinates.end());
  // The first plane must have the full degree in v, which y alone may have.
  for (std::size_t j = 0; j < p.size(); ++j)
    field_.multiply_add(p[j], LaneField::constant(mix), coordinates[1][j], p[j]);
  return bezout_determinants(p, coordinates[1], std::span(coordinates).subspan(1), field_);
}

void LineFamily::store(const ResidueVector& coefficients) {
  const std::size_t count = 3 * base_.size();
  std::vector<ResidueVector> polynomials(count, ResidueVector(coefficients.size() / count));
  for (std::size_t i = 0; i < coefficients.size(); ++i)
    polynomials[i % count][i / count] = coefficients[i];

  const ResidueVector fixed = gcd(polynomials[0], polynomials[3], field_);
  const ResidueVector shared = gcd(gcd(fixed, polynomials[1], field_), polynomials[2], field_);
  is_undivided_ = fixed.size() == 1;
  root_size_ = polynomials[0].size() + 1 - fixed.size();
  value_size_ = polynomials[0].size() + 1 - shared.size();
  for (std::size_t i = 0; i < count; ++i) {
    const ResidueVector& divisor = i % 3 == 0 ? fixed : shared;
    if (divisor.size() > 1) polynomials[i] = divide(polynomials[i], divisor, field_);
    expansion_.insert(expansion_.end(), polynomials[i].begin(), polynomials[i].end());
  }
  base_.interpolate(expansion_, std::vector<Word>(base_.dimension()), field_);
}

std::vector<LineSection> LineFamily::sections(std::span<const Simplex::Point> lines,
                                              ResidueVector& storage) const {
  const std::size_t stride = base_degree_ + 1;
  ResidueVector monomials;
  monomials.reserve(lines.size() * base_.size());
  for (const Simplex::Point& line : lines) {
    for (const Simplex::Point& exponents : base_.points()) {
      monomials.push_back(field_.product(powers_[line[0] * stride + exponents[0]],
                                         powers_[line[1] * stride + exponents[1]]));
    }
  }
  const std::size_t width = root_size_ + 2 * value_size_;
  storage = field_.matrix_product({monomials.data(), base_.size(), 1},
                                  {expansion_.data(), width, 1}, lines.size(), base_.size(), width);
  std::vector<LineSection> result;
  result.reserve(lines.size());
  for (std::span<Residues> rest = storage; !rest.empty(); rest = rest.subspan(width)) {
    const std::span<Residues> roots = rest.first(root_size_);
    const std::span<Residues> numerator = rest.subspan(root_size_, value_size_);
    const std::span<Residues> denominator = rest.subspan(root_size_ + value_size_, value_size_);
    // Both take the same power of the leading coefficient, so their ratio is kept.
    pseudo_reduce(numerator, roots, field_);
    pseudo_reduce(denominator, roots, field_);
    result.push_back({roots.data(), numerator.data(), denominator.data()});
  }
  return result;
}

}  // namespace tacit
