#include "algebra/polynomial/substitution.hpp"

#include "base/parallel.hpp"

#include <tacit/errors.hpp>

#include <numeric>

namespace tacit {

Substitution::Substitution(std::span<const Polynomial> values, const Control& control)
    : control_(control),
      ring_(values.front().variable_count()),
      power_(ring_.zero()),
      sums_{ring_.zero()} {
  for (const Polynomial& value : values) {
    values_.push_back(ring_.from(value));
    sums_.push_back(ring_.zero());
  }
}

std::optional<Polynomial> Substitution::within(const Polynomial& f, double most_products) {
  products_left_ = most_products;
  std::vector<std::size_t> terms(f.size());
  std::iota(terms.begin(), terms.end(), 0);
  std::ranges::sort(terms, [&](std::size_t a, std::size_t b) {
    return std::ranges::lexicographical_compare(f.exponents(b), f.exponents(a));
  });
  evaluate(f, terms, 0, 0);
  if (products_left_ < 0) return std::nullopt;
  return ring_.polynomial(sums_[0]);
}

void Substitution::evaluate(const Polynomial& f, std::span<const std::size_t> terms, std::size_t v,
                            std::size_t depth) {
  fmpz_mpoly_struct* const sum = sums_[depth];
  fmpz_mpoly_zero(sum, ring_.context());
  if (terms.empty()) return;
  while (v < values_.size() && f.exponents(terms.front())[v] == 0) ++v;
  if (v == values_.size()) {
    for (const std::size_t t : terms)
      fmpz_mpoly_add_fmpz(sum, sum, FlintInteger(f.coefficient(t)).get(), ring_.context());
    return;
  }
  while (!terms.empty() && products_left_ >= 0) {
    const Exponent exponent = f.exponents(terms.front())[v];
    std::size_t run = 1;
    while (run < terms.size() && f.exponents(terms[run])[v] == exponent) ++run;
    evaluate(f, terms.first(run), v + 1, depth + 1);
    fmpz_mpoly_add(sum, sum, sums_[depth + 1], ring_.context());
    terms = terms.subspan(run);
    multiply(sum, v, exponent - (terms.empty() ? 0 : f.exponents(terms.front())[v]));
  }
}

void Substitution::multiply(fmpz_mpoly_struct* sum, std::size_t v, Exponent exponent) {
  // Powers of one or two terms are cheap, and spare products.
  const slong length = values_[v]->length;
  const Exponent stride = length <= 1 ? exponent : length == 2 ? 1024 : 1;
  for (Exponent step = 0; exponent > 0; exponent -= step) {
    step = std::min(exponent, stride);
    if (step > 1 && fmpz_mpoly_pow_ui(power_, values_[v], step, ring_.context()) == 0)
      throw LimitError("the polynomials are too large for a power");
    const fmpz_mpoly_struct* factor = step > 1 ? power_ : values_[v];
    products_left_ -= static_cast<double>(sum->length) * static_cast<double>(factor->length);
    if (products_left_ < 0) return;
    if (sum->length > 8) checkpoint(control_);
    fmpz_mpoly_mul(sum, sum, factor, ring_.context());
  }
}

}  // namespace tacit
