#include "implicit/certify/free_number.hpp"

#include "algebra/polynomial/operations.hpp"
#include "implicit/certify/exact_basis.hpp"

#include <algorithm>
#include <set>

namespace tacit {
namespace {

/// Those among the first `count` that occur.
std::set<std::size_t> parameters_among(const Polynomial& f, std::size_t count) {
  std::set<std::size_t> found;
  for (std::size_t v = 0; v < count; ++v) {
    if (degree_in(f, v) > 0) found.insert(v);
  }
  return found;
}

/// The relations that define numbers, each with at most one parameter that the earlier ones lack.
/// Those parameters are added to `numbers`.
std::vector<Polynomial> relations_of_numbers(const Parametrization& map,
                                             std::set<std::size_t>& numbers) {
  std::vector<Polynomial> found;
  for (const Polynomial& relation : map.relations) {
    std::set<std::size_t> joined = parameters_among(relation, map.parameter_count());
    joined.insert(numbers.begin(), numbers.end());
    if (joined.size() > numbers.size() + 1) continue;
    numbers = std::move(joined);
    found.push_back(relation);
  }
  return found;
}

/// Writes the parameters that are numbers in terms of the map's number, and drops them. The
/// variables are the parameters, that number, and one whose powers tell polynomials apart.
class NumberRewriter {
 public:
  NumberRewriter(const Parametrization& map, const Control& control)
      : count_(map.parameter_count()),
        basis_(definitions(map), MonomialOrder::grevlex(count_ + 2).eliminating(count_), control) {}

  /// Whether the basis has just the minimal polynomial, and a value for each of those parameters.
  [[nodiscard]] bool gives_values(const AlgebraicNumber& number) const {
    const Polynomial minimal =
        primitive_part(shifted(number.polynomial, count_ + 2, static_cast<std::ptrdiff_t>(count_)));
    const std::vector<Polynomial> all = basis_.polynomials();
    const auto is_value = [&](const Polynomial& f) {
      const std::set<std::size_t> own = parameters_among(f, count_);
      if (own.empty()) return primitive_part(collected(f)) == minimal;
      return own.size() == 1 && numbers_.contains(*own.begin()) && constant_slope(f, *own.begin());
    };
    return all.size() == numbers_.size() + 1 && std::ranges::all_of(all, is_value);
  }

  /// All times one rational number, in the other parameters and then the number.
  [[nodiscard]] std::vector<Polynomial> rewritten(std::span<const Polynomial> given) {
    const std::size_t mark = count_ + 1;
    std::vector<Polynomial> marked;
    for (const Polynomial& f : given) {
      const auto place = static_cast<Exponent>(marked.size());
      marked.push_back(shifted(f, mark + 1, 0) * power(variable_polynomial(mark + 1, mark), place));
    }
    const Polynomial rest = basis_.remainder(sum(marked));
    std::vector<Polynomial> result(given.size(), Polynomial(mark - numbers_.size()));
    for (std::size_t t = 0; t < rest.size(); ++t) {
      Exponents kept;
      for (std::size_t v = 0; v < mark; ++v) {
        if (!numbers_.contains(v)) kept.push_back(rest.exponents(t)[v]);
      }
      result[rest.exponents(t)[mark]].append(kept, rest.coefficient(t));
    }
    for (Polynomial& f : result) f = collected(f);
    return result;
  }

 private:
  std::vector<Polynomial> definitions(const Parametrization& map) {
    std::vector<Polynomial> all = relations_of_numbers(map, numbers_);
    for (Polynomial& f : all) f = shifted(f, count_ + 2, 0);
    const Polynomial common = gcd(map.numerators.back(), map.denominator);
    const auto lowest = [&](const Polynomial& f) {
      return shifted(exact_quotient(f, common), count_ + 2, 0);
    };
    all.push_back(variable_polynomial(count_ + 2, count_) * lowest(map.denominator) -
                  lowest(map.numerators.back()));
    return all;
  }

  std::size_t count_;
  std::set<std::size_t> numbers_;
  ExactBasis basis_;
};

}  // namespace

std::optional<Parametrization> with_free_number(const Parametrization& map,
                                                const Control& control) {
  if (!map.number || map.coordinate_count() < 3) return std::nullopt;
  NumberRewriter rewriter(map, control);
  if (!rewriter.gives_values(*map.number)) return std::nullopt;
  std::vector<Polynomial> coordinates = map.homogeneous_coordinates();
  coordinates.erase(coordinates.end() - 2);
  coordinates = rewriter.rewritten(coordinates);
  const Polynomial denominator = coordinates.back();
  const Polynomial poles = rewriter.rewritten({&map.poles, 1}).front();
  if (denominator.is_zero() || poles.is_zero()) return std::nullopt;
  const std::size_t count = denominator.variable_count();
  coordinates.insert(coordinates.end() - 1, denominator * variable_polynomial(count, count - 1));

  Parametrization free = make_parametrization(map.variables, std::move(coordinates));
  free.poles = poles * exact_quotient(denominator, free.denominator);
  for (const Polynomial& relation : rewriter.rewritten(map.relations)) {
    if (!relation.is_zero()) free.relations.push_back(primitive_part(relation));
  }
  if (count + 1 != free.relations.size() + free.coordinate_count()) return std::nullopt;
  return free;
}

}  // namespace tacit
