#include "implicit/matrix/preimages.hpp"

#include "algebra/polynomial/operations.hpp"
#include "implicit/matrix/nets.hpp"

#include <algorithm>
#include <set>

namespace tacit::matrix {
namespace {

/// Of a polynomial in one variable. Zero has the one root 1/2.
std::vector<Rational> rational_roots_of(const Polynomial& f) {
  if (f.is_zero()) return {Rational(1, 2)};
  std::vector<Rational> roots;
  if (is_constant(f)) return roots;
  for (const auto& [factor, multiplicity] : factor_in_full(f)) {
    if (factor.degree() != 1) continue;
    roots.emplace_back(Rational(factor.size() == 2 ? -factor.coefficient(1) : Integer()) /
                       factor.coefficient(0));
  }
  return roots;
}

Polynomial gcd_of_all(const std::vector<Polynomial>& polynomials) {
  Polynomial common(polynomials[0].variable_count());
  for (const Polynomial& f : polynomials) common = gcd(common, f);
  return common;
}

/// It is zero at the s of each common zero of three coprime polynomials in s and t. The multiples
/// keep any two from having a common factor.
Polynomial eliminant_of(const std::vector<Polynomial>& f) {
  const Polynomial first = f[0] + scaled(f[2], 101) + scaled(f[1], 307);
  return with_last_at(
      gcd(resultant(first, f[1] + scaled(f[2], 211), 1), resultant(first, f[2] - f[1], 1)), 0);
}

Rational distance_from_middle(const Rational& u) { return abs(2 * u - 1); }

}  // namespace

std::vector<Integer> cleared_powers(const Integer& top, const Integer& bottom, std::size_t degree) {
  std::vector<Integer> powers(degree + 1, 1);
  for (std::size_t k = 1; k <= degree; ++k) powers[k] = powers[k - 1] * top;
  Integer scale = 1;
  for (std::size_t k = degree; k-- > 0;) powers[k] *= scale *= bottom;
  return powers;
}

std::vector<Integer> point_of(const PowerNet& net, std::span<const Rational> parameters) {
  const auto [m, n] = Layout(net[0]);
  const Rational& s = parameters.front();
  const Rational& t = parameters.back();
  const std::vector<Integer> down = cleared_powers(s.get_num(), s.get_den(), m);
  const std::vector<Integer> across = cleared_powers(t.get_num(), t.get_den(), n);
  std::vector<Integer> point(net.size());
  for (std::size_t k = 0; k < net.size(); ++k) {
    for (std::size_t i = 0; i <= m; ++i) point[k] += down[i] * dot(net[k][i], across);
  }
  return point;
}

bool gives_point(const PowerNet& net, std::span<const Rational> parameters,
                 std::span<const Integer> point) {
  const std::vector<Integer> own = point_of(net, parameters);
  for (std::size_t k = 0; k + 1 < point.size(); ++k) {
    if (own[k] * point.back() != point[k] * own.back()) return false;
  }
  return own.back() != 0;
}

Rows<Rational> preimages(const PowerNet& net, std::span<const Integer> point) {
  if (point.back() == 0) return {};
  std::vector<Polynomial> f;
  for (const IntegerRows& rows : differences_at(net, point)) f.push_back(polynomial_of(rows, 2));
  const Polynomial common = gcd_of_all(f);
  if (common.is_zero()) return {};
  const Rational middle(1, 2);
  std::set<Rational> candidates{middle};
  for (const Rational& s : rational_roots_of(with_last_at(common, middle))) candidates.insert(s);
  if (f.size() == 3) {
    std::vector<Polynomial> coprime = f;
    for (Polynomial& own : coprime) own = exact_quotient(own, common);
    for (const Rational& s : rational_roots_of(eliminant_of(coprime))) candidates.insert(s);
  }
  Rows<Rational> found;
  for (const Rational& s : candidates) {
    std::vector<Polynomial> in_t = f;
    for (Polynomial& own : in_t) own = with_variable_at(own, 0, s);
    for (const Rational& t : rational_roots_of(gcd_of_all(in_t))) {
      std::vector<Rational> parameters{s, t};
      parameters.resize(net.size() - 2);
      if (gives_point(net, parameters, point)) found.push_back(std::move(parameters));
    }
  }
  return found;
}

std::optional<std::vector<Rational>> outer_parameters(const MatrixRecipe& recipe,
                                                      const Rows<Rational>& inner) {
  Rows<Rational> found;
  for (const std::vector<Rational>& own : inner) {
    std::vector<Rational> outer = recipe.inner.empty() ? own : std::vector<Rational>();
    for (std::size_t k = 0; k < recipe.inner.size(); ++k) {
      const std::vector<Rational> roots =
          rational_roots_of(scaled(univariate(recipe.inner[k][0]), own[k].get_den()) -
                            scaled(univariate(recipe.inner[k][1]), own[k].get_num()));
      if (!roots.empty()) outer.push_back(std::ranges::min(roots, {}, distance_from_middle));
    }
    if (outer.size() == own.size()) found.push_back(std::move(outer));
  }
  if (found.empty()) return std::nullopt;
  return std::ranges::min(found, {}, [](const std::vector<Rational>& own) -> Rational {
    return std::max(distance_from_middle(own.front()), distance_from_middle(own.back()));
  });
}

std::optional<std::vector<Rational>> corner_at(const MatrixRecipe& recipe,
                                               std::span<const Integer> point) {
  const PowerNet net = outer_net(recipe);
  for (int corner = 0; corner < 4; ++corner) {
    std::vector<Rational> parameters{corner % 2, corner / 2};
    parameters.resize(net.size() - 2);
    if (gives_point(net, parameters, point)) return parameters;
  }
  return std::nullopt;
}

}  // namespace tacit::matrix
