#include "implicit/route.hpp"

#include "algebra/arithmetic/flint_matrix.hpp"
#include "algebra/arithmetic/multimodular.hpp"
#include "algebra/polynomial/operations.hpp"

namespace tacit {
namespace {

/// A monomial, as an earlier one times a variable.
struct Product {
  Exponents exponents;
  std::size_t earlier = 0;
  std::size_t variable = 0;
};

/// By ascending degree.
std::vector<Product> first_monomials(std::size_t variable_count) {
  constexpr std::size_t count = 120;  // up to degree 14 in the plane, and 7 in space
  std::vector<Product> all{{Exponents(variable_count)}};
  for (std::size_t k = 0; all.size() < count; ++k) {
    for (std::size_t v = all[k].variable; v < variable_count && all.size() < count; ++v) {
      all.push_back({all[k].exponents, k, v});
      ++all.back().exponents[v];
    }
  }
  return all;
}

/// The coefficients from the first monomial that depends on those before it down to 1, or none.
std::vector<Word> first_relation(const Parametrization& map, std::span<const Product> monomials,
                                 Word prime) {
  const WordField field(prime);
  Random random(prime);
  const std::size_t size = monomials.size();
  ResidueMatrix values(size, size, prime);
  std::vector<Word> parameters(map.parameter_count());
  std::vector<Word> point(map.coordinate_count());
  for (std::size_t row = 0; row < size; ++row) {
    for (Word& t : parameters) t = random.below(prime);
    const Word scale =
        field.invert(std::max<Word>(value_at(map.denominator, parameters, field), 1));
    for (std::size_t v = 0; v < point.size(); ++v)
      point[v] = field.multiply(value_at(map.numerators[v], parameters, field), scale);
    Word* const entries = values.row(row);
    entries[0] = 1;
    for (std::size_t k = 1; k < monomials.size(); ++k)
      entries[k] = field.multiply(entries[monomials[k].earlier], point[monomials[k].variable]);
  }
  nmod_mat_rref(values.get());
  std::size_t lead = 0;
  while (lead < size && values.row(lead)[lead] != 0) ++lead;
  std::vector<Word> relation(lead < size ? 1 : 0, 1);
  for (std::size_t row = lead; lead < size && row-- > 0;)
    relation.push_back(field.negate(values.row(row)[lead]));
  return relation;
}

/// Looks for the equation of a hypersurface among the first hundred or so monomials, as the first
/// relation between their values at random points. That takes about a millisecond, however often
/// the map covers its image and however high its own degree is.
std::optional<EquationList> attempt_low_degree(Implicitizing& task, double /*budget*/) {
  const Parametrization& parametrization = task.map;
  std::vector<Product> monomials = first_monomials(parametrization.coordinate_count());
  constexpr Word small_prime = 2'147'483'629;  // whose products fit a word
  monomials.resize(first_relation(parametrization, monomials, small_prime).size());
  if (monomials.empty()) return std::nullopt;

  const auto image = [&](LaneField& field) {
    LaneImage vectors{ResidueVector(monomials.size())};
    for (std::size_t lane = 0; lane < field.moduli().used_lanes; ++lane) {
      const std::vector<Word> relation =
          first_relation(parametrization, monomials, field.primes().lane[lane]);
      if (relation.size() != monomials.size()) field.mark_unlucky(LaneSet().set(lane));
      for (std::size_t k = 0; k < relation.size(); ++k) vectors[0][k].lane[lane] = relation[k];
    }
    return vectors;
  };
  Polynomial candidate;
  const auto judge = [&](std::vector<IntegerVector>& vectors) {
    Polynomial f(parametrization.coordinate_count());
    for (std::size_t k = 0; k < monomials.size(); ++k) {
      if (vectors[0][k] != 0)
        f.append(monomials[monomials.size() - 1 - k].exponents, std::move(vectors[0][k]));
    }
    candidate = primitive_part(collected(f));
    return task.accept({candidate});
  };
  if (reconstruct_vectors({image}, judge, 0, task.control, task.stopwatch)) return std::nullopt;
  return as_equations(std::move(candidate), task.options);
}

}  // namespace

const Route low_degree_route{.name = "low degree",
                             .method = Method::direct,
                             .applies =
                                 [](const Implicitizing& task) {
                                   // Beside the resultants of a high degree, this route costs
                                   // nothing.
                                   constexpr double high_degree = 30;
                                   return task.forecast.size().degree > high_degree
                                              ? allows_trials(task.options)
                                              : may_have_short_cut(task);
                                 },
                             .attempt = attempt_low_degree,
                             .share = short_cut_share};

}  // namespace tacit
