#include "implicit/routes/sections/sections.hpp"

#include "algebra/arithmetic/multimodular.hpp"
#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/residue_polynomial.hpp"
#include "implicit/routes/sections/lower_set.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

namespace tacit {
namespace {

using Words = std::vector<Word>;

/// Leaves room to add a node's exponents below the prime.
Words random_words(std::size_t count, Random& random) {
  Words words(count);
  for (Word& word : words) word = random.below(Word{1} << 48);
  return words;
}

/// Each coordinate of a rational curve is in lowest terms, so no pole lies on a line, and the
/// reciprocal is idle.
GraphIdeal graph_for_lines(const Parametrization& map) {
  GraphIdeal graph = graph_ideal(map);
  if (map.parameter_count() > 1 || graph.eliminated_count == 1) return graph;
  for (Polynomial& f : graph.coordinates) f = shifted(f, f.variable_count() - 1, -1);
  return {1, {}, std::move(graph.coordinates)};
}

/// About how many lattice points the simplex with these sides holds.
double simplex_points(std::vector<double> sides) {
  std::ranges::sort(sides, std::greater());
  double count = 1;
  for (std::size_t k = 0; k < sides.size(); ++k) count *= 1 + sides[k] / static_cast<double>(k + 1);
  return count;
}

}  // namespace

/// The rational function that a random sum of a section's coefficients is on a ray, by its values
/// at s = 2, 3 and so on. The ray is at its start for s = 0, and at its aim for s = 1.
///
/// Let m_k be the highest divided difference of s^k times the function. The m_k follow the
/// recurrence of the denominator, as long as s^k times the numerator has a lower degree than that.
class Sections::Rays {
 public:
  Rays(const AxisSection& section, std::size_t samples, const WordField& field, Random& random)
      : field_(field), mix_(random_words(section.powers().size(), random)), weights_(samples, 1) {
    for (std::size_t j = 1; j < samples; ++j)  // the binomials, with alternating signs
      weights_[j] = field.negate(
          field.multiply(field.multiply(weights_[j - 1], samples - j), field.invert(j)));
  }

  void add_points(std::span<const Word> start, std::span<const Word> aim, Words& points) const {
    for (Word s = 2; s < weights_.size() + 2; ++s) {
      for (std::size_t v = 0; v < start.size(); ++v)
        points.push_back(
            field_.add(start[v], field_.multiply(s, field_.subtract(aim[v], start[v]))));
    }
  }

  /// Of one among the rays whose points gave these values.
  [[nodiscard]] Words moments(std::span<const Word> values, std::size_t ray,
                              std::size_t count) const {
    Words moments(count);
    for (std::size_t j = 0; j < weights_.size(); ++j) {
      const std::span<const Word> own = values.subspan((ray * weights_.size() + j) * mix_.size());
      Word term = field_.multiply(dot(mix_, own), weights_[j]);
      for (Word& moment : moments)
        moment = field_.add(moment, std::exchange(term, field_.multiply(term, j + 2)));
    }
    return moments;
  }

  [[nodiscard]] Words denominator(std::span<const Word> moments) const {
    return ResiduePolynomial::recurrence_of(moments, field_.prime()).coefficients();
  }

  /// Over the length of a.
  [[nodiscard]] Word dot(std::span<const Word> a, std::span<const Word> b) const {
    __uint128_t sum = 0;
    for (std::size_t k = 0; k < a.size(); ++k) sum += __uint128_t{a[k]} * b[k];
    return static_cast<Word>(sum % field_.prime());
  }

 private:
  const WordField& field_;
  Words mix_;
  Words weights_;
};

/// The equation modulo one prime.
class Sections::Interpolation {
 public:
  Interpolation(const Axis& axis, std::size_t dimension, const LaneField& field,
                const Control& control)
      : axis_(axis),
        lanes_(field.of_lane(0)),
        field_(field.primes().lane[0]),
        control_(control),
        origin_(random_words(dimension, random_)) {}

  std::optional<Interpolants> equation() {
    const std::optional<Interpolants> leading = leading_coefficient();
    if (!leading) return std::nullopt;
    const std::size_t n = origin_.size();
    const std::size_t width = axis_.section.powers().size();
    const auto oracle = [&](std::span<const Word> points) {
      std::optional<Words> values = axis_.section.at(points, lanes_, control_);
      for (std::size_t k = 0; values && axis_.leading_degree > 0 && k < points.size() / n; ++k) {
        const Word scale = value_of(*leading, points.subspan(k * n, n));
        for (Word& value : std::span(*values).subspan(k * width, width))
          value = field_.multiply(value, scale);
      }
      return values;
    };
    return interpolate_lower_set(origin_, width, axis_.degree, field_, oracle, control_);
  }

 private:
  /// Scaled to be 1 at a random point, from which a ray goes through each node.
  std::optional<Interpolants> leading_coefficient() {
    if (axis_.leading_degree == 0) return Interpolants();
    const std::size_t n = origin_.size();
    const Words start = random_words(n, random_);
    const Rays rays(axis_.section, axis_.degree + axis_.leading_degree + 1, field_, random_);
    const auto oracle = [&](std::span<const Word> aims) -> std::optional<Words> {
      Words points;
      for (std::size_t k = 0; k < aims.size(); k += n)
        rays.add_points(start, aims.subspan(k, n), points);
      const std::optional<Words> values = axis_.section.at(points, lanes_, control_);
      if (!values) return std::nullopt;
      Words ratios;
      for (std::size_t ray = 0; ray < aims.size() / n; ++ray) {
        const Words below = rays.denominator(rays.moments(*values, ray, 2 * axis_.leading_degree));
        if (below.front() == 0) return std::nullopt;
        ratios.push_back(
            field_.multiply(rays.dot(below, Words(below.size(), 1)), field_.invert(below.front())));
      }
      return ratios;
    };
    return interpolate_lower_set(origin_, 1, axis_.leading_degree, field_, oracle, control_);
  }

  [[nodiscard]] Word value_of(const Interpolants& f, std::span<const Word> point) const {
    std::vector<Words> powers(point.size(), Words(axis_.leading_degree + 2, 1));
    for (std::size_t v = 0; v < point.size(); ++v) {
      for (std::size_t k = 1; k < powers[v].size(); ++k)
        powers[v][k] = field_.multiply(powers[v][k - 1], point[v]);
    }
    Word sum = 0;
    for (std::size_t t = 0; t < f.monomials.size(); ++t) {
      Word term = f.coefficients[t];
      for (std::size_t v = 0; v < point.size() && term != 0; ++v)
        term = field_.multiply(term, powers[v][f.monomials[t][v]]);
      sum = field_.add(sum, term);
    }
    return sum;
  }

  const Axis& axis_;
  LaneField lanes_;
  WordField field_;
  const Control& control_;
  Random random_{field_.prime()};
  Words origin_;
};

Sections::Sections(const Parametrization& parametrization) : parametrization_(parametrization) {}

bool Sections::find_degrees(Axis& axis, std::size_t dimension, double budget,
                            const Control& control) {
  if (axis.section.degree() == 0) return true;
  const LaneField lanes = LaneField(0).of_lane(0);
  const WordField field(lanes.primes().lane[0]);
  Random random(dimension);
  for (std::size_t samples = 16;; samples *= 2) {
    const auto count = static_cast<double>(samples);
    if (count * (axis.section.seconds() + 1e-8 * count) > budget) return false;
    const Rays rays(axis.section, samples, field, random);
    const Words start = random_words(dimension, random);
    Words points;
    rays.add_points(start, random_words(dimension, random), points);
    const std::optional<Words> values = axis.section.at(points, lanes, control);
    if (!values) return false;
    const Words moments = rays.moments(*values, 0, 2 * samples);
    const Words below = rays.denominator(std::span(moments).first(samples / 2));
    std::size_t held = 0;
    while (held + 1 < samples && rays.dot(below, std::span(moments).subspan(held)) == 0) ++held;
    if (held <= below.size()) continue;
    axis.leading_degree = below.size() - 1;
    axis.degree = samples - 1 - held;
    return true;
  }
}

bool Sections::survey(double budget, const Control& control) {
  const std::size_t count = parametrization_.coordinate_count();
  const double share = budget / static_cast<double>(count);
  if (graph_.coordinates.empty()) graph_ = graph_for_lines(parametrization_);
  try {
    while (axes_.size() < count) {
      Axis axis{AxisSection(graph_, axes_.size(), share, control)};
      if (!find_degrees(axis, count - 1, share, control)) return false;
      axes_.push_back(std::move(axis));
    }
  } catch (const OverBudget&) {
    return false;
  }
  return std::ranges::any_of(axes_, [](const Axis& axis) { return axis.section.degree() > 0; });
}

SizeEstimate Sections::size() const {
  SizeEstimate size{1, 1, 0};
  std::vector<double> sides;
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    const Axis& axis = axes_[k];
    sides.push_back(axis.section.degree());
    size.degree = std::max({size.degree, static_cast<double>(axis.degree),
                            sides.back() + static_cast<double>(axis.leading_degree)});
    // The equation has about the same degree in a coordinate and in that coordinate's coefficients.
    size.digits += sides.back() * digits_of(graph_.coordinates[k]) /
                   static_cast<double>(std::max<std::size_t>(axis.section.cover(), 1));
  }
  double box = 1;
  for (const Axis& axis : axes_)
    box *= static_cast<double>(std::max<std::size_t>(axis.section.powers().size(), 1));
  size.terms = std::min(simplex_points(sides), box);
  size.digits = std::clamp(size.digits, 1.0, most_digits_);
  return size;
}

double Sections::intersection_count() const {
  return size().degree * static_cast<double>(cheapest().section.cover());
}

bool Sections::has_surveyed_degrees(const Polynomial& f) const {
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    if (degree_in(f, k) != axes_[k].section.degree()) return false;
  }
  return true;
}

double Sections::seconds_of(const Axis& axis) const {
  if (axis.section.degree() == 0) return std::numeric_limits<double>::infinity();
  std::vector<double> sides;
  std::vector<double> leading_sides;
  for (const Axis& other : axes_) {
    if (&other == &axis) continue;
    sides.push_back(other.section.degree() + 1);
    // A leading coefficient seldom has its whole degree in every coordinate.
    leading_sides.push_back(std::min(sides.back(), 0.6 * static_cast<double>(axis.leading_degree)));
  }
  const auto samples =
      static_cast<double>(axis.leading_degree > 0 ? axis.degree + axis.leading_degree : 0);
  const auto table = static_cast<double>(axis.section.powers().size() * (axis.degree + 10));
  return simplex_points(sides) * (axis.section.seconds() + 4e-9 * table + 1e-6) +
         simplex_points(leading_sides) * samples * (axis.section.seconds() + 1e-8 * samples);
}

const Sections::Axis& Sections::cheapest() const {
  return *std::ranges::min_element(axes_, {},
                                   [this](const Axis& axis) { return seconds_of(axis); });
}

double Sections::seconds() const {
  constexpr double digits_per_prime = 15;
  return seconds_of(cheapest()) * (1 + size().digits / digits_per_prime);
}

std::optional<Polynomial> Sections::solve(const Judge& accept, const Control& control,
                                          Stopwatch& stopwatch) const {
  const Axis& axis = cheapest();
  const std::size_t n = axes_.size() - 1;
  const Exponents& powers = axis.section.powers();
  std::vector<Exponents> support;
  std::mutex mutex;
  // The lanes hold lines, so each batch gives one prime.
  const auto image = [&](LaneField& field) -> LaneImage {
    const std::optional<Interpolants> f = Interpolation(axis, n, field, control).equation();
    std::vector<Exponents> monomials;
    ResidueVector vector;
    for (std::size_t k = 0; f && k < f->coefficients.size(); ++k) {
      if (f->coefficients[k] == 0) continue;
      Exponents& monomial = monomials.emplace_back(f->monomials[k / powers.size()]);
      monomial.insert(monomial.begin() + (&axis - axes_.data()), powers[k % powers.size()]);
      vector.push_back({{f->coefficients[k]}});
    }
    field.mark_unlucky(vector.empty() ? field.lucky() : ~LaneSet(1));
    if (vector.empty()) return {};
    field.multiply(vector, vector, field.inverse(vector.front()));
    // A prime can only lose terms, and the driver starts afresh when their number changes.
    const std::scoped_lock lock(mutex);
    if (monomials.size() < support.size()) field.mark_unlucky(field.lucky());
    if (monomials.size() > support.size()) support = std::move(monomials);
    return {std::move(vector)};
  };
  Polynomial candidate;
  const auto judge = [&](std::vector<IntegerVector>& vectors) {
    if (vectors[0].size() != support.size()) return false;
    Polynomial f(n + 1);
    for (std::size_t t = 0; t < support.size(); ++t) f.append(support[t], std::move(vectors[0][t]));
    candidate = primitive_part(collected(f));
    return accept({candidate});
  };
  if (reconstruct_vectors({.image = image, .is_parallel = true}, judge, 0, control, stopwatch))
    return std::nullopt;
  return candidate;
}

}  // namespace tacit
