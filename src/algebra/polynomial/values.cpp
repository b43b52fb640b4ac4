#include "algebra/polynomial/values.hpp"

#include "algebra/arithmetic/flint_pool.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace tacit {

class BallValues::Powers {
 public:
  explicit Powers(std::span<const Ball> point) : point_(point), one_(1, 0, point.front().bits()) {}

  [[nodiscard]] const Ball& one() const { return one_; }

  /// By halves, since each product of complex balls loses accuracy.
  const Ball& of(std::size_t variable, Exponent exponent) {
    if (exponent <= 1) return exponent == 0 ? one_ : point_[variable];
    const std::uint64_t key = std::uint64_t{variable} << 32 | exponent;
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    Ball power = of(variable, exponent / 2) * of(variable, exponent - exponent / 2);
    return known_.emplace(key, std::move(power)).first->second;
  }

 private:
  std::span<const Ball> point_;
  Ball one_;
  std::unordered_map<std::uint64_t, Ball> known_;
};

BallValues::BallValues(const Polynomial& f) : f_(f), terms_(f.size()), coefficients_(f.size()) {
  free_flint_pool_with_thread();
  std::iota(terms_.begin(), terms_.end(), 0);
  std::ranges::sort(terms_, [&](std::size_t a, std::size_t b) {
    return std::lexicographical_compare(f.exponents(a).rbegin(), f.exponents(a).rend(),
                                        f.exponents(b).rbegin(), f.exponents(b).rend());
  });
  for (std::size_t k = 0; k < terms_.size(); ++k)
    fmpz_set_mpz(&coefficients_[k].value, f.coefficient(terms_[k]).get_mpz_t());
}

Ball BallValues::at(std::span<const Ball> point) const {
  Powers powers(point);
  return f_.is_zero() ? Ball(point.front().bits())
                      : sum(0, terms_.size(), f_.variable_count(), powers);
}

Ball BallValues::sum(std::size_t begin, std::size_t end, std::size_t variables,
                     Powers& powers) const {
  const long bits = powers.one().bits();
  const auto exponent = [&](std::size_t k) {
    return variables == 0 ? 0 : f_.exponents(terms_[k])[variables - 1];
  };
  if (variables <= 1) {
    static_assert(sizeof(FlintInteger) == sizeof(fmpz));
    std::vector<const Ball*> factors;
    factors.reserve(end - begin);
    for (std::size_t k = begin; k < end; ++k) factors.push_back(&powers.of(0, exponent(k)));
    return dot(factors, coefficients_[begin].get(), bits);
  }
  if (exponent(end - 1) == 0) return sum(begin, end, variables - 1, powers);
  Ball total(bits);
  for (std::size_t next = begin; begin < end; begin = next) {
    while (next < end && exponent(next) == exponent(begin)) ++next;
    Ball part = sum(begin, next, variables - 1, powers);
    total += part *= powers.of(variables - 1, exponent(begin));
  }
  return total;
}

}  // namespace tacit
