#include "algebra/engine/ring.hpp"

#include <algorithm>
#include <numeric>

namespace tacit {

std::uint64_t Ring::degree(const MarkedPolynomial& f) const {
  std::uint64_t degree = 0;
  for (const Monomial m : f.monomials) degree = std::max(degree, total_degree(monomials_[m]));
  return degree;
}

MarkedPolynomials Ring::load(std::span<const Polynomial> polynomials) {
  const Word characteristic = reducer_.characteristic();
  MarkedPolynomials loaded;
  for (const Polynomial& f : polynomials) {
    std::vector<Monomial> monomials;
    std::vector<Integer> values;
    for (std::size_t t = 0; t < f.size(); ++t) {
      // GMP takes only zero to be divisible by zero.
      if (mpz_divisible_ui_p(f.coefficient(t).get_mpz_t(), characteristic) != 0) continue;
      monomials.push_back(monomials_.insert(f.exponents(t)));
      values.push_back(f.coefficient(t));
    }
    has_lost_terms_ = has_lost_terms_ || values.size() < f.size();
    if (!values.empty()) loaded.push_back({std::move(monomials), reducer_.load(std::move(values))});
  }
  return loaded;
}

MarkedPolynomial Ring::select(const MarkedPolynomial& f, Columns positions) const {
  std::vector<Monomial> monomials(positions.size());
  for (std::size_t i = 0; i < positions.size(); ++i) monomials[i] = f.monomials[positions[i]];
  return {std::move(monomials), reducer_.select(f.coefficients, std::move(positions))};
}

MarkedPolynomial Ring::marked_at(const MarkedPolynomial& f, std::size_t lead) const {
  Columns positions(f.size());
  std::iota(positions.begin(), positions.end(), 0);
  std::swap(positions.front(), positions[lead]);
  return select(f, std::move(positions));
}

MarkedPolynomial Ring::sorted(const MarkedPolynomial& f, const MonomialOrder& order) const {
  std::vector<ExponentSpan> terms(f.size());
  for (std::size_t t = 0; t < f.size(); ++t) terms[t] = exponents(f, t);
  return select(f, order.descending(terms));
}

std::vector<std::uint32_t> Ring::by_descending_lead(const MarkedPolynomials& polynomials,
                                                    const MonomialOrder& order) const {
  std::vector<ExponentSpan> leads;
  leads.reserve(polynomials.size());
  for (const MarkedPolynomial& f : polynomials) leads.push_back(exponents(f));
  return order.descending(leads);
}

MarkedPolynomials Ring::sorted(const MarkedBasis& basis) const {
  MarkedPolynomials result;
  for (const std::uint32_t i : by_descending_lead(basis.polynomials, basis.order)) {
    result.push_back(sorted(basis.polynomials[i], basis.order));
  }
  std::ranges::reverse(result);
  return result;
}

Polynomial Ring::with_coefficients(const MarkedPolynomial& f,
                                   std::vector<Integer> coefficients) const {
  Polynomial result(variable_count());
  for (std::size_t t = 0; t < f.size(); ++t) {
    if (coefficients[t] != 0) result.append(exponents(f, t), std::move(coefficients[t]));
  }
  return result;
}

std::vector<Polynomial> Ring::read(const MarkedPolynomials& polynomials) const {
  std::vector<Polynomial> result;
  result.reserve(polynomials.size());
  for (const MarkedPolynomial& f : polynomials) {
    result.push_back(with_coefficients(f, reducer_.read(*f.coefficients).numerators));
  }
  return result;
}

MarkedPolynomials free_part(const Ring& ring, const MarkedPolynomials& polynomials,
                            std::size_t count) {
  MarkedPolynomials free;
  std::ranges::copy_if(polynomials, std::back_inserter(free), [&](const MarkedPolynomial& f) {
    return std::ranges::all_of(f.monomials, [&](Monomial m) { return is_free(ring, m, count); });
  });
  return free;
}

}  // namespace tacit
