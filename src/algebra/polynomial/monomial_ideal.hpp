#pragma once

#include "algebra/polynomial/terms.hpp"

#include <algorithm>

namespace tacit {

/// The generators of a monomial ideal, one after the other.
class MonomialIdeal {
 public:
  explicit MonomialIdeal(std::size_t variable_count) : n_(variable_count) {}

  [[nodiscard]] std::size_t variable_count() const { return n_; }
  [[nodiscard]] std::size_t size() const { return exponents_.size() / n_; }
  [[nodiscard]] ExponentSpan operator[](std::size_t i) const { return {&exponents_[i * n_], n_}; }
  void append(ExponentSpan m) { exponents_.insert(exponents_.end(), m.begin(), m.end()); }

  /// The minimal generators of the quotient of some monomials by one, by ascending degree.
  /// `sources` receives the place of the first monomial that gives each.
  template <class Monomials>
  [[nodiscard]] static MonomialIdeal colon(const Monomials& monomials, ExponentSpan divisor,
                                           std::vector<std::size_t>* sources = nullptr) {
    struct Key {
      std::uint64_t degree = 0;
      std::uint64_t support = 0;
      std::size_t index = 0;
    };
    const std::size_t n = divisor.size();
    MonomialIdeal quotients(n);
    quotients.exponents_.resize(monomials.size() * n);
    std::vector<Key> keys(monomials.size());
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const ExponentSpan m = monomials[i];
      Key key{.index = i};
      for (std::size_t v = 0; v < n; ++v) {
        const Exponent e = quotients.exponents_[i * n + v] = m[v] - std::min(m[v], divisor[v]);
        key.degree += e;
        key.support |= static_cast<std::uint64_t>(e > 0) << v % 64;
      }
      keys[i] = key;
    }

    // The quotient of least degree is minimal, and commonly divides most others.
    MonomialIdeal minimal(n);
    while (!keys.empty()) {
      const Key least = std::ranges::min(keys, {}, &Key::degree);
      minimal.append(quotients[least.index]);
      if (sources != nullptr) sources->push_back(least.index);
      std::erase_if(keys, [&](const Key& key) {
        return (least.support & ~key.support) == 0 &&
               divides(quotients[least.index], quotients[key.index]);
      });
    }
    return minimal;
  }

 private:
  std::size_t n_;
  Exponents exponents_;
};

}  // namespace tacit
