#include "output/export/line_witness.hpp"

#include "algebra/arithmetic/primes.hpp"
#include "algebra/polynomial/residue_polynomial.hpp"
#include "algebra/polynomial/terms.hpp"
#include "base/parallel.hpp"

#include <algorithm>
#include <numeric>

namespace tacit {
namespace {

/// Fills in the restriction, and tells whether it is irreducible and has the degree of f.
bool restricts_well(const Polynomial& f, LineWitness& line) {
  const WordField field(line.prime);
  const std::size_t count = f.degree() + 1;
  std::vector<Word> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::vector<Word> values;
  std::vector<Word> point = line.start;
  for (std::size_t t = 0; t < count; ++t) {
    values.push_back(value_at(f, point, field));
    for (std::size_t v = 0; v < point.size(); ++v)
      point[v] = field.add(point[v], line.direction[v]);
  }
  const ResiduePolynomial g = ResiduePolynomial::through(nodes, values, line.prime);
  line.restriction = g.coefficients();
  line.restriction.resize(count);
  return g.has_simple_roots(count - 1) && g.factor_degrees().size() == 1;
}

}  // namespace

LineWitness line_for(const Polynomial& f, const Control& control) {
  Random random(hash_of({&f, 1}));
  LineWitness line{std::max<std::uint64_t>(1000, f.degree()), {}, {}, {}};
  for (std::uint64_t attempt = 0; attempt < 40 * (f.degree() + 1); ++attempt) {
    checkpoint(control);
    do ++line.prime;
    while (!is_prime(line.prime));
    for (auto* vector : {&line.start, &line.direction}) {
      vector->resize(f.variable_count());
      std::ranges::generate(*vector, [&] { return random.below(line.prime); });
    }
    if (restricts_well(f, line)) break;
  }
  return line;
}

}  // namespace tacit
