#include "implicit/matrix/symmetries.hpp"

#include "base/parallel.hpp"
#include "implicit/matrix/elimination.hpp"
#include "implicit/matrix/nets.hpp"
#include "implicit/matrix/preimages.hpp"

#include <array>

namespace tacit::matrix {
namespace {

/// Three pairs of parameters, which determine a Möbius map of each. They are nothing special.
constexpr std::array<std::array<int, 2>, 3> probes{{{101, -173}, {-131, 293}, {233, 191}}};

/// The change that takes the probes to these images, if there is any.
IntegerRows change_through(const Rows<Rational>& images, bool exchanges) {
  IntegerRows change(4, std::vector<Integer>(3));
  for (std::size_t to = 0; to < 2; ++to) {
    const std::size_t from = exchanges ? 1 - to : to;
    IntegerRows conditions;  // a + b x = (c + d x) y
    for (std::size_t k = 0; k < probes.size(); ++k) {
      const Rational& y = images[k][to];
      const int x = probes.at(k).at(from);
      conditions.push_back({y.get_den(), x * y.get_den(), -y.get_num(), -x * y.get_num()});
    }
    const std::vector<Integer> solution = row_relations(transposed(conditions)).front();
    for (std::size_t k = 0; k < 4; ++k) change[2 * to + k / 2][k % 2 * (1 + from)] = solution[k];
  }
  return change;
}

}  // namespace

std::vector<IntegerRows> symmetries_of(const PowerNet& net, const Control& control) {
  std::vector<Rows<Rational>> orbits;
  for (const auto& [s, t] : probes) {
    checkpoint(control);
    orbits.push_back(preimages(net, point_of(net, std::array<Rational, 2>{s, t})));
    if (orbits.back().size() < 2) return {};
  }
  std::erase(orbits[0], std::vector<Rational>(probes[0].begin(), probes[0].end()));
  std::vector<IntegerRows> found;
  const std::size_t count = orbits[1].size();
  for (const std::vector<Rational>& first : orbits[0]) {
    for (std::size_t k = 0; k < 2 * count * orbits[2].size(); ++k) {
      checkpoint(control);
      IntegerRows change =
          change_through({first, orbits[1][k / 2 % count], orbits[2][k / 2 / count]}, k % 2 == 1);
      if (!is_symmetry(net, change)) continue;
      found.push_back(std::move(change));
      break;
    }
  }
  return found;
}

bool is_symmetry(const PowerNet& net, const IntegerRows& change) {
  const bool exchanges = change[0][2] != 0 || change[1][2] != 0;
  PowerNet changed = net;
  for (std::size_t to = 0; to < 2; ++to) {
    const std::size_t from = exchanges ? 1 - to : to;
    const std::vector<Integer>& top = change[2 * to];
    const std::vector<Integer>& bottom = change[2 * to + 1];
    if (top[2 - from] != 0 || bottom[2 - from] != 0) return false;
    substitute_fraction(changed, to, {{top[0], top[1 + from]}, {bottom[0], bottom[1 + from]}});
  }
  if (exchanges) {
    for (IntegerRows& f : changed) f = transposed(std::move(f));
  }
  return are_proportional(changed, net);
}

IntegerRows monomials_on_orbit(const MatrixRecipe& recipe, const Integer& s, const Integer& t) {
  const Layout layout(recipe.net[0]);
  const std::size_t count = layout.row_count(recipe.columns);
  IntegerRows orbit{{s, 1, t, 1}};
  for (const IntegerRows& change : recipe.symmetries) {
    std::vector<Integer>& image = orbit.emplace_back();
    for (const std::vector<Integer>& f : change) image.emplace_back(f[0] + f[1] * s + f[2] * t);
  }
  IntegerRows monomials;
  for (const std::vector<Integer>& image : orbit) {
    const std::vector<Integer> down = cleared_powers(image[0], image[1], 2 * layout.m - 1);
    std::vector<Integer>& row = monomials.emplace_back();
    for (const Integer& b : cleared_powers(image[2], image[3], count / down.size() - 1)) {
      for (const Integer& a : down) row.emplace_back(a * b);
    }
  }
  return monomials;
}

}  // namespace tacit::matrix
