#include "support/reference.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

namespace tacit::testing {
namespace {

using Row = std::vector<long>;

class Textbook {
 public:
  Textbook(const Ideal& ideal, std::vector<Row> order)
      : order_(std::move(order)), size_(ideal.variables.size()), prime_(ideal.characteristic) {
    for (const Polynomial& generator : ideal.generators) {
      Sum f;
      for (std::size_t t = 0; t < generator.size(); ++t) {
        add(f, {{key({generator.exponents(t).begin(), generator.exponents(t).end()}), 1}},
            generator.coefficient(t), key(Row(size_)));
      }
      adjoin(f);
    }
    while (!pairs_.empty()) {
      const auto [lcm, i, j] = pairs_.extract(pairs_.begin()).value();
      Sum f;
      add(f, basis_[i], 1, difference(lcm, basis_[i].begin()->first));
      add(f, basis_[j], -1, difference(lcm, basis_[j].begin()->first));
      adjoin(f);
    }
  }

  std::vector<Polynomial> reduced() {
    std::ranges::sort(basis_, {}, [](const Sum& f) { return f.begin()->first; });
    std::vector<Polynomial> result;
    for (const Sum& f : std::exchange(basis_, {})) {
      const Sum rest = remainder(f);
      if (rest.empty() || rest.begin()->first != f.begin()->first) continue;
      Integer scale = 1;
      for (const auto& [monomial, c] : basis_.emplace_back(rest)) scale = lcm(scale, c.get_den());
      Polynomial& g = result.emplace_back(size_);
      for (const auto& [monomial, c] : rest)
        g.append(std::vector<Exponent>(monomial.end() - static_cast<long>(size_), monomial.end()),
                 Integer(c * scale));
    }
    return result;
  }

 private:
  /// A monomial's key is its weights, then its exponents, so keys compare as monomials do.
  using Sum = std::map<Row, Rational, std::greater<>>;

  Row key(const Row& exponents) const {
    Row result;
    for (const Row& row : order_)
      result.push_back(std::inner_product(row.begin(), row.end(), exponents.begin(), 0L));
    result.insert(result.end(), exponents.begin(), exponents.end());
    return result;
  }

  static Row difference(Row a, const Row& b) {
    std::ranges::transform(a, b, a.begin(), std::minus());
    return a;
  }

  Rational in_field(const Rational& x) const {
    if (prime_ == 0) return x;
    Integer inverse;
    mpz_invert(inverse.get_mpz_t(), x.get_den_mpz_t(), prime_.get_mpz_t());
    return Integer((x.get_num() * inverse % prime_ + prime_) % prime_);
  }

  void add(Sum& f, const Sum& g, const Rational& factor, const Row& shift) const {
    for (const auto& [monomial, c] : g) {
      Row product = monomial;
      std::ranges::transform(product, shift, product.begin(), std::plus());
      if ((f[product] = in_field(f[product] + factor * c)) == 0) f.erase(product);
    }
  }

  Sum remainder(Sum f) const {
    Sum rest;
    while (!f.empty()) {
      const std::pair<Row, Rational> lead = *f.begin();
      const auto divisor = std::ranges::find_if(basis_, [&](const Sum& g) {
        const Row quotient = difference(lead.first, g.begin()->first);
        return *std::min_element(quotient.end() - static_cast<long>(size_), quotient.end()) >= 0;
      });
      if (divisor == basis_.end()) {
        rest.insert(f.extract(f.begin()));
      } else {
        add(f, *divisor, -lead.second, difference(lead.first, divisor->begin()->first));
      }
    }
    return rest;
  }

  void adjoin(const Sum& f) {
    const Sum rest = remainder(f);
    if (rest.empty()) return;
    for (std::size_t i = 0; i < basis_.size(); ++i) {
      Row lcm(size_);
      for (std::size_t v = 0; v < size_; ++v)
        lcm[v] = std::max(rest.begin()->first[order_.size() + v],
                          basis_[i].begin()->first[order_.size() + v]);
      pairs_.emplace(key(lcm), i, basis_.size());
    }
    add(basis_.emplace_back(), rest, 1 / rest.begin()->second, key(Row(size_)));
  }

  std::vector<Row> order_;
  std::size_t size_;
  Integer prime_;
  std::vector<Sum> basis_;
  std::set<std::tuple<Row, std::size_t, std::size_t>> pairs_;
};

}  // namespace

std::vector<Polynomial> naive_basis(const Ideal& ideal, const std::vector<Row>& order) {
  return Textbook(ideal, order).reduced();
}

}  // namespace tacit::testing
