#include "certify/certificate.hpp"

#include "certify/exact_basis.hpp"
#include "certify/irreducibility.hpp"
#include "certify/vanishing.hpp"
#include "groebner/f4.hpp"
#include "groebner/solve.hpp"
#include "polynomial/algebra.hpp"

#include <algorithm>

namespace tacit {
namespace {

Verdict refuse(std::string condition) { return {false, std::move(condition)}; }

Verdict certify_hypersurface(const Parametrization& parametrization, const Polynomial& f,
                             const Control& control) {
  if (!vanishes_on(f, parametrization, control)) {
    return refuse("substitution: the equation does not vanish on the patch");
  }
  if (!is_irreducible(f, control)) {
    return refuse("irreducibility: the equation vanishes on the patch, but has a surplus factor");
  }
  if (jacobian_rank(parametrization) + 1 != parametrization.coordinate_count()) {
    return refuse("rank: the image is not a hypersurface, so one equation cannot describe it");
  }
  return {true, "vanishes identically; irreducible over Q; the image is a hypersurface"};
}

/// Proves both inclusions for any image, by exact reduction and by one prime.
class EliminationProof {
 public:
  EliminationProof(const Parametrization& parametrization, const Control& control)
      : parametrization_(parametrization),
        control_(control),
        graph_(graph_ideal(parametrization)),
        variable_count_(graph_.eliminated_count + parametrization.coordinate_count()),
        domain_(graph_.domain, variable_count_, control) {}

  /// The least k for which f^k is in the ideal of the graph, or 0 if no small one is.
  unsigned vanishing_power(const Polynomial& f) {
    if (parametrization_.relations.empty())
      return vanishes_on(f, parametrization_, control_) ? 1 : 0;
    constexpr unsigned most_power = 32;
    const Polynomial pulled_back = domain_.remainder(pull_back(f));
    Polynomial rest = pulled_back;
    for (unsigned k = 1; k <= most_power; ++k) {
      if (rest.is_zero()) return k;
      rest = domain_.remainder(rest * pulled_back);
    }
    return 0;
  }

  /// Whether `equations` generate the elimination ideal of the graph's ideal plus `adjoined`.
  bool is_complete(const std::vector<Polynomial>& equations, std::span<const Polynomial> adjoined) {
    // With the coordinates above the other variables, the coordinates' generators and a basis of
    // the domain make a Gröbner basis, as `covers_leading_terms` requires.
    std::vector<Polynomial> generators = domain_.polynomials();
    if (!adjoined.empty()) {
      for (const Polynomial& f : adjoined) generators.push_back(pull_back(f));
      generators = ExactBasis(generators, variable_count_, control_).polynomials();
    }
    generators.insert(generators.end(), graph_.domain.begin(), graph_.domain.end());
    generators.insert(generators.end(), graph_.coordinates.begin(), graph_.coordinates.end());
    const MonomialOrder order =
        MonomialOrder::grevlex(variable_count_).eliminating(graph_.eliminated_count);
    const Problem problem{variable_count_, [&](Ring& ring, bool) {
                            const MarkedBasis basis = f4(ring, ring.load(generators), order);
                            return free_part(ring, basis.polynomials, graph_.eliminated_count);
                          }};
    // An unlucky prime can only make the witness too large, so a second one may still succeed.
    for (const std::uint64_t attempt : {0U, 1U}) {
      std::vector<Polynomial> witness =
          solve_modulo(problem, good_prime(generators, hash_of(generators) + attempt), control_);
      for (Polynomial& f : witness) {
        f = shifted(f, parametrization_.coordinate_count(),
                    -std::ptrdiff_t(graph_.eliminated_count));
      }
      if (covers_leading_terms(equations, witness)) return true;
    }
    return false;
  }

 private:
  /// f of the parametrization, times a power of the denominator, in the variables of the graph.
  [[nodiscard]] Polynomial pull_back(const Polynomial& f) const {
    const std::size_t reciprocals = graph_.eliminated_count - parametrization_.parameter_count();
    return shifted(substitute(homogenized(f), parametrization_.homogeneous_coordinates()),
                   variable_count_, static_cast<std::ptrdiff_t>(reciprocals));
  }

  const Parametrization& parametrization_;
  const Control& control_;
  GraphIdeal graph_;
  std::size_t variable_count_;
  ExactBasis domain_;
};

Verdict certify_elimination(const Parametrization& parametrization,
                            const std::vector<Polynomial>& equations, const Control& control) {
  EliminationProof proof(parametrization, control);
  std::vector<Polynomial> roots;  // equations of which only a power is in the ideal
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const unsigned power = proof.vanishing_power(equations[i]);
    if (power == 0) {
      return refuse("substitution: equation " + std::to_string(i + 1) +
                    " does not vanish on the image");
    }
    if (power > 1) roots.push_back(equations[i]);
  }
  if (!proof.is_complete(equations, roots)) {
    return refuse("completeness: the equations are not a basis of all that vanishes on the image");
  }
  if (parametrization.relations.empty()) {
    return {true,
            "each equation vanishes identically; together they generate the ideal of the image"};
  }
  for (const Polynomial& f : equations) {
    if (squarefree_part(f).degree() != f.degree()) {
      return refuse("irreducibility: an equation has a repeated factor");
    }
  }
  return {true, equations.size() <= 1
                    ? "vanishes under the relations; squarefree; generates the ideal of the image"
                    : "each equation vanishes under the relations; together they generate the "
                      "elimination ideal, and their zeros are the closure of the image"};
}

}  // namespace

Verdict certify(const Parametrization& parametrization, const std::vector<Polynomial>& equations,
                const Control& control) {
  if (std::ranges::any_of(equations, &Polynomial::is_zero)) {
    return refuse("substitution: an equation is the zero polynomial");
  }
  if (!parametrization.relations.empty())
    return certify_elimination(parametrization, equations, control);
  if (equations.size() == 1)
    return certify_hypersurface(parametrization, equations.front(), control);

  const std::size_t rank = jacobian_rank(parametrization);
  if (equations.empty() && rank == parametrization.coordinate_count()) {
    return {true, "the Jacobian has full rank, so the image is dense"};
  }
  if (rank + 1 >= parametrization.coordinate_count()) {
    return refuse("rank: the image needs " +
                  std::to_string(parametrization.coordinate_count() - rank) +
                  " equations, and there are " + std::to_string(equations.size()));
  }
  return certify_elimination(parametrization, equations, control);
}

}  // namespace tacit
