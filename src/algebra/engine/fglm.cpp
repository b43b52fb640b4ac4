#include "algebra/engine/fglm.hpp"

#include "algebra/engine/divisors.hpp"
#include "algebra/engine/reduction.hpp"
#include "base/parallel.hpp"
#include "base/tally.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_map>

namespace tacit {
namespace {

Monomial times_variable(Ring& ring, Monomial m, std::size_t variable) {
  Exponents exponents(ring.monomials()[m].begin(), ring.monomials()[m].end());
  ++exponents[variable];
  return ring.monomials().insert(exponents);
}

/// The monomials outside the leading ideal, 1 first, and each one's place among them.
struct Staircase {
  std::vector<Monomial> monomials;
  std::unordered_map<Monomial, Column> place;

  Staircase(Ring& ring, const MarkedBasis& basis, std::size_t limit) {
    const DivisorIndex divisors(ring, basis.polynomials);
    const auto offer = [&](Monomial m) {
      if (monomials.size() == limit || divisors.find(ring.monomials()[m]) != nullptr) return;
      if (place.emplace(m, monomials.size()).second) monomials.push_back(m);
    };
    offer(ring.monomials().insert(Exponents(ring.variable_count())));
    for (std::size_t next = 0; next < monomials.size();) {
      checkpoint(ring.control());
      const Monomial m = monomials[next++];
      for (std::size_t v = 0; v < ring.variable_count(); ++v) offer(times_variable(ring, m, v));
    }
  }
};

/// The quotient ring. The class of a monomial m is held as the row m - NF(m): its first
/// coefficient has no column, and the others are placed on the staircase.
class Quotient {
 public:
  Quotient(Ring& ring, const MarkedBasis& basis)
      : ring_(ring),
        basis_(basis),
        staircase_(ring, basis, ~std::size_t{0}),
        multipliers_(ring.variable_count()) {}

  [[nodiscard]] Column dimension() const {
    return static_cast<Column>(staircase_.monomials.size());
  }

  [[nodiscard]] Row one() const {
    return {ring_.reducer().load({1, -1}), SharedColumns(Columns{0})};
  }

  Row times(const Row& element, std::size_t variable) {
    std::optional<Multiplier>& multiplier = multipliers_[variable];
    if (!multiplier) multiplier = make_multiplier(variable);
    Columns columns(element.columns.begin(), element.columns.end());
    for (Column& column : columns) column = multiplier->image[column];
    const Row moved{element.coefficients, SharedColumns(columns)};
    return ring_.reducer()
        .reduce({&moved, 1}, multiplier->pivots, Reduction::tail, 1, ring_.control())
        .front();
  }

 private:
  /// Multiplication by a variable. Column k is staircase monomial k, and the later columns are
  /// the products that leave the staircase.
  struct Multiplier {
    Columns image;
    Pivots pivots;
  };

  Multiplier make_multiplier(std::size_t variable) {
    Multiplier multiplier{Columns(dimension()), Pivots(dimension())};
    const CoefficientsPtr unit = ring_.reducer().load({1});
    MarkedPolynomials border;
    for (Column k = 0; k < dimension(); ++k) {
      const Monomial product = times_variable(ring_, staircase_.monomials[k], variable);
      if (const auto inside = staircase_.place.find(product); inside != staircase_.place.end()) {
        multiplier.image[k] = inside->second;
      } else {
        multiplier.image[k] = dimension() + static_cast<Column>(border.size());
        border.push_back({{product}, unit});
      }
    }
    multiplier.pivots.add_columns(border.size());
    Column lead = dimension();
    for (const MarkedPolynomial& f : divide(ring_, border, basis_, Reduction::lift)) {
      Columns columns{lead++};
      for (const Monomial m : std::span(f.monomials).subspan(1))
        columns.push_back(staircase_.place.at(m));
      multiplier.pivots.set({f.coefficients, SharedColumns(columns)});
    }
    return multiplier;
  }

  Ring& ring_;
  const MarkedBasis& basis_;
  Staircase staircase_;
  std::vector<std::optional<Multiplier>> multipliers_;
};

/// Finds linear relations among the classes of monomials that arrive in ascending order.
/// Beyond the staircase's columns, each monomial has a column that records the combination.
class RelationFinder final : Pivots {
 public:
  RelationFinder(Ring& ring, Column dimension)
      : Pivots(dimension), ring_(ring), dimension_(dimension) {}

  /// The relation that leads with m. If there is none, m joins the new staircase.
  std::optional<MarkedPolynomial> add(Monomial m, const Row& element) {
    Columns columns{static_cast<Column>(column_count())};
    add_columns(1);
    columns.insert(columns.end(), element.columns.begin(), element.columns.end());
    monomials_.push_back(m);
    const Row row{element.coefficients, SharedColumns(columns)};
    const Row rest =
        ring_.reducer().reduce({&row, 1}, *this, Reduction::echelon, 1, ring_.control()).front();
    if (rest.lead() < dimension_) return std::nullopt;

    MarkedPolynomial relation{{}, rest.coefficients};
    for (const Column column : rest.columns)
      relation.monomials.push_back(monomials_[column - dimension_]);
    return relation;
  }

 private:
  /// The staircase comes before all records.
  [[nodiscard]] Key key_of(Column column) const override {
    return column < dimension_ ? (Key{1} << 32) + column : column;
  }

  Ring& ring_;
  Column dimension_;
  std::vector<Monomial> monomials_;
};

}  // namespace

bool is_zero_dimensional(const Ring& ring, const MarkedBasis& basis) {
  for (std::size_t v = 0; v < ring.variable_count(); ++v) {
    const auto is_pure_power = [&](const MarkedPolynomial& f) {
      return ring.exponents(f)[v] == total_degree(ring.exponents(f));
    };
    if (std::ranges::none_of(basis.polynomials, is_pure_power)) return false;
  }
  return true;
}

std::size_t staircase_size(Ring& ring, const MarkedBasis& basis, std::size_t limit) {
  return Staircase(ring, basis, limit).monomials.size();
}

MarkedPolynomial minimal_polynomial(Ring& ring, const MarkedBasis& basis, std::size_t variable) {
  Quotient quotient(ring, basis);
  RelationFinder finder(ring, quotient.dimension());
  Monomial power = ring.monomials().insert(Exponents(ring.variable_count()));
  for (Row element = quotient.one();; element = quotient.times(element, variable)) {
    if (std::optional<MarkedPolynomial> relation = finder.add(power, element))
      return ring.sorted(*relation, basis.order);
    power = times_variable(ring, power, variable);
  }
}

MarkedBasis fglm(Ring& ring, const MarkedBasis& basis, const MonomialOrder& target) {
  if (!is_zero_dimensional(ring, basis)) {
    throw ArgumentError(
        "FGLM needs a zero-dimensional ideal, and this one has infinitely many zeros");
  }
  Quotient quotient(ring, basis);
  if (quotient.dimension() == 0) return {target, basis.polynomials};
  RelationFinder relations(ring, quotient.dimension());
  MarkedBasis result{target, {}};
  Tally tally(quotient.dimension(), "monomials");

  // The monomials to try, each as the class of a smaller one and the variable to multiply it by.
  const auto is_less = [&](Monomial a, Monomial b) {
    return target.compare(ring.monomials()[a], ring.monomials()[b]) < 0;
  };
  std::map<Monomial, std::pair<Row, std::size_t>, decltype(is_less)> candidates(is_less);
  const auto try_monomial = [&](Monomial m, const Row& element) {
    if (std::optional<MarkedPolynomial> relation = relations.add(m, element)) {
      result.polynomials.push_back(std::move(*relation));
      return;
    }
    tally.add();
    for (std::size_t v = 0; v < ring.variable_count(); ++v) {
      candidates.try_emplace(times_variable(ring, m, v), element, v);
    }
  };

  try_monomial(ring.monomials().insert(Exponents(ring.variable_count())), quotient.one());
  while (!candidates.empty()) {
    const auto next = candidates.extract(candidates.begin());
    const auto leads = [&](const MarkedPolynomial& f) {
      return divides(ring.exponents(f), ring.monomials()[next.key()]);
    };
    if (std::ranges::any_of(result.polynomials, leads)) continue;
    try_monomial(next.key(), quotient.times(next.mapped().first, next.mapped().second));
  }
  return result;
}

}  // namespace tacit
