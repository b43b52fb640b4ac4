#include "algebra/engine/number_reducer.hpp"

#include "algebra/arithmetic/flint_integer.hpp"
#include "algebra/arithmetic/flint_pool.hpp"

#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>

#include <map>

namespace tacit {

/// A polynomial in the number, over Q.
class NumberReducer::Element {
 public:
  Element() { fmpq_poly_init(&value_); }
  Element(Exponent power, const Integer& coefficient) : Element() {
    fmpq_poly_set_coeff_fmpz(&value_, power, FlintInteger(coefficient).get());
  }
  Element(const Element& other) : Element() { fmpq_poly_set(&value_, &other.value_); }
  Element(Element&& other) noexcept : Element() { fmpq_poly_swap(&value_, &other.value_); }
  Element& operator=(Element other) noexcept {
    fmpq_poly_swap(&value_, &other.value_);
    return *this;
  }
  ~Element() { fmpq_poly_clear(&value_); }

  void operator+=(const Element& other) { fmpq_poly_add(&value_, &value_, &other.value_); }
  void operator%=(const Element& other) {
    if (value_.length >= other.value_.length) fmpq_poly_rem(&value_, &value_, &other.value_);
  }
  void negate() { fmpq_poly_neg(&value_, &value_); }
  [[nodiscard]] Element times(const Element& other) const {
    Element product;
    fmpq_poly_mul(&product.value_, &value_, &other.value_);
    return product;
  }
  [[nodiscard]] Element inverse_modulo(const Element& modulus) const {
    Element divisor;
    Element inverse;
    Element cofactor;
    fmpq_poly_xgcd(&divisor.value_, &inverse.value_, &cofactor.value_, &value_, &modulus.value_);
    return inverse;
  }

  [[nodiscard]] bool is_zero() const { return value_.length == 0; }
  [[nodiscard]] bool is_one() const { return fmpq_poly_is_one(&value_) != 0; }
  [[nodiscard]] Integer denominator() const { return to_integer(value_.den); }
  [[nodiscard]] Integer numerator(std::size_t power) const {
    return static_cast<slong>(power) < value_.length ? to_integer(value_.coeffs + power) : 0;
  }
  /// In machine words, at most.
  [[nodiscard]] std::size_t size() const {
    const slong longest = _fmpz_vec_max_limbs(value_.coeffs, value_.length);
    return static_cast<std::size_t>(value_.length * longest + fmpz_size(value_.den));
  }

 private:
  fmpq_poly_struct value_{};
};

struct NumberReducer::Elements final : Coefficients {
  explicit Elements(std::vector<Element> given) : values(std::move(given)) {}
  std::vector<Element> values;
};

NumberReducer::NumberReducer(const Polynomial& minimal)
    : degree_(minimal.degree()), minimal_(std::make_unique<Element>()) {
  free_flint_pool_with_thread();
  for (std::size_t t = 0; t < minimal.size(); ++t)
    *minimal_ += Element(minimal.exponents(t)[0], minimal.coefficient(t));
}

NumberReducer::~NumberReducer() = default;

const std::vector<NumberReducer::Element>& NumberReducer::values_of(
    const Coefficients& coefficients) {
  return static_cast<const Elements&>(coefficients).values;
}

NumberReducer::Element NumberReducer::product(const Element& a, const Element& b) {
  spend(1e-7, a.size() + b.size());
  return a.times(b);
}

CoefficientsPtr NumberReducer::monic(std::vector<Element> values) {
  if (values.size() > 1 && !values.front().is_one()) {
    spend(1e-7, values.front().size() * degree_ * degree_);
    const Element inverse = values.front().inverse_modulo(*minimal_);
    for (Element& value : std::span(values).subspan(1)) {
      value = product(value, inverse);
      value %= *minimal_;
    }
  }
  values.front() = Element(0, 1);
  return std::make_shared<Elements>(std::move(values));
}

CoefficientsPtr NumberReducer::load(std::vector<Integer> values) {
  std::vector<Element> elements;
  elements.reserve(values.size());
  for (const Integer& value : values) elements.emplace_back(0, value);
  return monic(std::move(elements));
}

CoefficientsPtr NumberReducer::select(const CoefficientsPtr& source, Columns positions) {
  std::vector<Element> values;
  for (const Column position : positions) values.push_back(values_of(*source)[position]);
  return monic(std::move(values));
}

void NumberReducer::put(const Row& row, std::size_t column_count) {
  sums_.assign(column_count, {});
  auto entry = values_of(*row.coefficients).end() - std::ssize(row.columns);
  for (const Column column : row.columns) sums_[column] = *entry++;
}

bool NumberReducer::is_zero(Column column) {
  sums_[column] %= *minimal_;
  return sums_[column].is_zero();
}

void NumberReducer::eliminate(const Row& pivot, std::size_t column_count) {
  sums_.resize(column_count);
  Element factor = std::move(sums_[pivot.lead()]);
  factor.negate();
  for (std::size_t i = 1; i < pivot.columns.size(); ++i)
    sums_[pivot.columns[i]] += product(factor, values_of(*pivot.coefficients)[i]);
}

CoefficientsPtr NumberReducer::take(const Row& row, ColumnSpan remainder, Reduction reduction) {
  const std::span<const Element> source = values_of(*row.coefficients);
  const std::span<const Element> kept = source.first(kept_count(reduction, source.size()));
  std::vector<Element> values(kept.begin(), kept.end());
  for (const Column column : remainder) {
    values.push_back(std::move(sums_[column]));
    if (reduction == Reduction::lift) values.back().negate();
  }
  if (reduction == Reduction::echelon) return monic(std::move(values));
  return std::make_shared<Elements>(std::move(values));
}

RowReducer::Fractions NumberReducer::read(const Coefficients& coefficients) const {
  Fractions fractions;
  for (const Element& value : values_of(coefficients))
    fractions.denominator = lcm(fractions.denominator, value.denominator());
  for (const Element& value : values_of(coefficients)) {
    const Integer scale = fractions.denominator / value.denominator();
    for (std::size_t k = 0; k < degree_; ++k)
      fractions.numerators.emplace_back(value.numerator(k) * scale);
  }
  return fractions;
}

MarkedPolynomials NumberReducer::load_into(Ring& ring, std::span<const Polynomial> polynomials) {
  MarkedPolynomials loaded;
  for (const Polynomial& f : polynomials) {
    std::map<Monomial, Element> terms;
    for (std::size_t t = 0; t < f.size(); ++t) {
      const ExponentSpan exponents = f.exponents(t);
      terms[ring.monomials().insert(exponents.first(ring.variable_count()))] +=
          Element(exponents.back(), f.coefficient(t));
    }
    std::vector<Monomial> monomials;
    std::vector<Element> values;
    for (auto& [monomial, value] : terms) {
      value %= *minimal_;
      if (value.is_zero()) continue;
      monomials.push_back(monomial);
      values.push_back(std::move(value));
    }
    if (values.empty()) continue;
    // An inverse is the dearer the longer the element is.
    const auto shortest = static_cast<std::size_t>(
        std::ranges::min_element(values, {}, &Element::size) - values.begin());
    std::swap(values.front(), values[shortest]);
    std::swap(monomials.front(), monomials[shortest]);
    loaded.push_back({std::move(monomials), monic(std::move(values))});
  }
  return loaded;
}

std::vector<Polynomial> NumberReducer::read_from(const Ring& ring,
                                                 const MarkedPolynomials& polynomials) const {
  std::vector<Polynomial> result;
  for (const MarkedPolynomial& f : polynomials) {
    Polynomial& own = result.emplace_back(ring.variable_count() + 1);
    if (f.is_zero()) continue;
    std::vector<Integer> numerators = read(*f.coefficients).numerators;
    for (std::size_t k = 0; k < numerators.size(); ++k) {
      if (numerators[k] == 0) continue;
      const ExponentSpan monomial = ring.exponents(f, k / degree_);
      Exponents exponents(monomial.begin(), monomial.end());
      exponents.push_back(static_cast<Exponent>(k % degree_));
      own.append(exponents, std::move(numerators[k]));
    }
  }
  return result;
}

}  // namespace tacit
