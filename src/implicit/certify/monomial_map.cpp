#include "implicit/certify/monomial_map.hpp"

#include "algebra/lattice/toric.hpp"
#include "algebra/polynomial/order.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// The binomial of a move on the coordinates at `places`.
Polynomial binomial_of(const Move& move, std::span<const std::size_t> places,
                       const Parametrization& map) {
  std::array<Exponents, 2> sides{Exponents(map.coordinate_count()),
                                 Exponents(map.coordinate_count())};
  Rational ratio = 1;  // of the values of the two sides
  for (std::size_t i = 0; i < move.size(); ++i) {
    if (move[i] == 0) continue;
    const auto power = static_cast<std::uint64_t>(std::abs(move[i]));
    check_degree(power);
    sides.at(move[i] > 0 ? 0 : 1)[places[i]] = static_cast<Exponent>(power);
    const Rational factor =
        Rational(map.numerators[places[i]].coefficient(0)) / map.denominator.coefficient(0);
    ratio *= raised(move[i] > 0 ? factor : 1 / factor, power);
  }
  check_degree(total_degree(sides[0]));
  Polynomial f(map.coordinate_count());
  f.append(sides[0], ratio.get_den());
  f.append(sides[1], -ratio.get_num());
  return f;
}

}  // namespace

bool is_monomial_map(const Parametrization& map) {
  return map.relations.empty() && map.denominator.size() == 1 &&
         std::ranges::all_of(map.numerators, [](const Polynomial& f) { return f.size() <= 1; });
}

std::vector<Polynomial> toric_ideal(const Parametrization& map, const Control& control) {
  const std::size_t n = map.coordinate_count();
  std::vector<Polynomial> basis;
  std::vector<std::size_t> places;
  IntegerMatrix exponents;
  for (std::size_t k = 0; k < n; ++k) {
    if (map.numerators[k].is_zero()) {
      basis.push_back(variable_polynomial(n, k));
      continue;
    }
    places.push_back(k);
    std::vector<Integer>& row = exponents.emplace_back();
    for (std::size_t p = 0; p < map.parameter_count(); ++p)
      row.emplace_back(Entry{map.numerators[k].exponents(0)[p]} - map.denominator.exponents(0)[p]);
  }
  for (const Move& move : toric_basis(exponents, control))
    basis.push_back(binomial_of(move, places, map));
  const MonomialOrder order = MonomialOrder::grevlex(n);
  std::ranges::sort(basis, [&](const Polynomial& a, const Polynomial& b) {
    return order.compare(a.exponents(0), b.exponents(0)) < 0;
  });
  return basis;
}

}  // namespace tacit
