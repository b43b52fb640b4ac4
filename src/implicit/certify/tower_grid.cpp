#include "implicit/certify/tower_grid.hpp"

#include "base/parallel.hpp"
#include "implicit/certify/evaluator.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace tacit {
namespace {

std::map<Exponents, Polynomial> by_levels(const Polynomial& g, const Tower& tower) {
  std::vector<std::size_t> variables;
  for (const Tower::Level& level : tower.levels) variables.push_back(level.variable);
  return coefficients_in(g, variables);
}

}  // namespace

/// The quotient rings at some points of the grid, worked in step.
class TowerTest::Rings {
 public:
  /// For each monomial in the variables of the levels, the highest level first, its coefficient at
  /// each point.
  using Element = std::map<Exponents, ResidueVector>;

  Rings(const TowerTest& test, std::span<const ResidueVector> points, const LaneField& field,
        const Control& control)
      : test_(test),
        levels_(test.tower_.levels),
        points_(points),
        field_(field),
        control_(control),
        degree_(test.f_.degree()) {
    for (const Tower::Level& level : levels_) tails_.push_back(element_of(level.tail));
    for (const Polynomial& g : test.tower_.coordinates)
      coordinates_.push_back(reduced(element_of(g)));
    is_affine_ = divide_by_denominator();
    const Element& innermost = coordinates_[is_affine_ ? test.axes_.back() : test.axes_.size()];
    powers_.push_back(
        {{Exponents(levels_.size()), ResidueVector(points.front().size(), LaneField::one)}});
    while (powers_.size() <= (is_affine_ ? degree_in(test.f_, test.axes_.back()) : degree_))
      powers_.push_back(product(powers_.back(), innermost));
  }

  /// Adds the part of G from some terms, without their powers of the axes before this one.
  void add_terms(Element& sum, std::span<const std::size_t> terms,
                 const ResidueVector& coefficients, std::size_t depth) const {
    const Polynomial& f = test_.f_;
    if (depth + (is_affine_ ? 1 : 0) == test_.axes_.size()) {
      const Exponents one(levels_.size());
      for (const std::size_t t : terms) {
        const ExponentSpan e = f.exponents(t);
        const std::uint64_t power = is_affine_ ? e[test_.axes_.back()] : degree_ - total_degree(e);
        add_multiple(sum, one, coefficients[t], powers_[power]);
      }
      return;
    }
    const std::size_t axis = test_.axes_[depth];
    Element higher;
    for (Exponent power = f.exponents(terms.front())[axis];; --power) {
      std::size_t run = 0;
      while (run < terms.size() && f.exponents(terms[run])[axis] == power) ++run;
      if (run > 0) add_terms(higher, terms.first(run), coefficients, depth + 1);
      terms = terms.subspan(run);
      if (power == 0) break;
      higher = product(higher, coordinates_[axis]);
    }
    add_multiple(sum, Exponents(levels_.size()), LaneField::one, higher);
  }

 private:
  /// Makes the denominator 1, if a power of it is free of the levels, as that of a product of roots
  /// is, and is a unit at all points. That multiplies G by a unit.
  bool divide_by_denominator() {
    constexpr int most_order = 6;
    const Element& denominator = coordinates_.back();
    const Exponents one(levels_.size());
    Element cofactor{{one, ResidueVector(points_.front().size(), LaneField::one)}};
    Element power = denominator;
    for (int order = 1; power.size() != 1 || !power.contains(one); ++order) {
      if (power.size() != 1 || order == most_order) return false;
      cofactor = std::exchange(power, product(power, denominator));
    }
    LaneField trial = field_;
    trial.invert(power.at(one));
    if (trial.lucky() != field_.lucky()) return false;
    cofactor = product(cofactor, power);
    for (Element& coordinate : coordinates_) coordinate = product(coordinate, cofactor);
    return true;
  }

  [[nodiscard]] Element element_of(const Polynomial& g) const {
    Element element;
    for (const auto& [monomial, coefficient] : by_levels(g, test_.tower_)) {
      Exponents key;
      for (const Tower::Level& level : levels_) key.push_back(monomial[level.variable]);
      const Evaluator evaluator(coefficient);
      element[key] = evaluator.evaluate(field_, evaluator.coefficients(field_, control_), points_);
    }
    return element;
  }

  /// sum += factor monomial a, without a reduction.
  void add_multiple(Element& sum, const Exponents& monomial, LaneField::Operand factor,
                    const Element& a) const {
    Exponents key(monomial.size());
    for (const auto& [own, values] : a) {
      std::ranges::transform(monomial, own, key.begin(), std::plus());
      ResidueVector& target = sum.try_emplace(key, values.size()).first->second;
      field_.multiply_add(target, factor, values, target);
    }
  }

  /// From the largest monomial down, since a relation turns one into smaller ones.
  [[nodiscard]] Element reduced(Element a) const {
    for (auto term = a.end(); term != a.begin();) {
      --term;
      std::size_t i = 0;
      while (i < levels_.size() && term->first[i] < levels_[i].degree) ++i;
      if (i == levels_.size()) continue;
      Exponents rest = term->first;
      rest[i] -= levels_[i].degree;
      add_multiple(a, rest, term->second, tails_[i]);
      term = a.erase(term);
    }
    return a;
  }

  [[nodiscard]] Element product(const Element& a, const Element& b) const {
    checkpoint(control_);
    Element sum;
    for (const auto& [monomial, values] : b) add_multiple(sum, monomial, values, a);
    return reduced(std::move(sum));
  }

  const TowerTest& test_;
  std::span<const Tower::Level> levels_;
  std::span<const ResidueVector> points_;
  const LaneField& field_;
  const Control& control_;
  std::uint64_t degree_;
  std::vector<Element> tails_;
  std::vector<Element> coordinates_;
  bool is_affine_ = false;  ///< whether the denominator has been divided out
  /// Of the innermost coordinate if it has, and else of the denominator.
  std::vector<Element> powers_;
};

TowerTest::TowerTest(const Polynomial& f, const Tower& tower, const GridShape& shape)
    : f_(f), tower_(tower), shape_(shape), axes_(f.variable_count()), terms_(f.size()) {
  // The outermost coordinate is multiplied by least often, so the one with most monomials goes
  // there.
  std::iota(axes_.begin(), axes_.end(), 0);
  std::ranges::stable_sort(axes_, std::greater(), [&](std::size_t k) {
    return by_levels(tower.coordinates[k], tower).size();
  });
  std::iota(terms_.begin(), terms_.end(), 0);
  std::ranges::sort(terms_, [&](std::size_t a, std::size_t b) {
    const auto axis = std::ranges::find_if(
        axes_, [&](std::size_t k) { return f.exponents(a)[k] != f.exponents(b)[k]; });
    return axis != axes_.end() && f.exponents(a)[*axis] > f.exponents(b)[*axis];
  });
}

double TowerTest::cost(const Polynomial& f, const Tower& tower, const GridShape& shape) {
  constexpr double products_per_step = 10;  // for each monomial of a step of Horner's rule
  auto outer_steps = static_cast<double>(f.degree());
  for (const Tower::Level& level : tower.levels) outer_steps *= level.degree;
  return shape.size * products_per_step * (static_cast<double>(f.size()) + outer_steps);
}

bool TowerTest::passes(LaneField& field, Random& /*random*/, const Control& control) const {
  constexpr std::size_t grain = 10 * point_group;  // few enough points for the cache
  constexpr std::size_t most_at_once = 256 * grain;
  constexpr Word first_node = 1 << 20;  // beyond the poles of common maps
  ResidueVector coefficients;
  for (std::size_t t = 0; t < f_.size(); ++t)
    coefficients.push_back(field.reduce(f_.coefficient(t)));

  std::vector<std::size_t> exponent(shape_.sides.size());
  for (bool has_more = true; has_more;) {
    std::vector<std::vector<std::size_t>> nodes;
    for (; has_more && nodes.size() < most_at_once; has_more = shape_.advance(exponent))
      nodes.push_back(exponent);
    while (nodes.size() % point_group != 0) nodes.push_back(nodes.back());

    const auto values = [&](std::size_t begin, std::size_t end, LaneField& own) {
      std::vector<ResidueVector> points(exponent.size());
      for (std::size_t p = 0; p < points.size(); ++p) {
        for (std::size_t k = begin; k < end; ++k)
          points[p].push_back(LaneField::constant(first_node + nodes[k][p]));
      }
      Rings::Element g;
      Rings(*this, points, own, control).add_terms(g, terms_, coefficients, 0);
      ResidueVector all;
      for (const auto& [monomial, part] : g) all.insert(all.end(), part.begin(), part.end());
      return all;
    };
    if (!are_all_zero(nodes.size(), grain, field, control, values)) return false;
  }
  return true;
}

}  // namespace tacit
