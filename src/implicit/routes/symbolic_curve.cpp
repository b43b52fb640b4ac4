#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/resultant.hpp"
#include "implicit/route.hpp"

namespace tacit {
namespace {

/// The parameter that a coordinate is equal to, if there is one.
std::optional<std::size_t> parameter_behind(const Polynomial& numerator,
                                            const Polynomial& denominator) {
  const std::size_t count = denominator.variable_count();
  for (std::size_t p = 0; p < count && numerator.size() == denominator.size(); ++p) {
    if (degree_in(numerator, p) == degree_in(denominator, p) + 1)
      return numerator == denominator * variable_polynomial(count, p) ? std::optional(p)
                                                                      : std::nullopt;
  }
  return std::nullopt;
}

/// The equation of a plane curve whose coefficients hold constants, from one resultant. A constant
/// is a parameter that is also a coordinate.
std::optional<EquationList> attempt_symbolic_curve(Implicitizing& task, double budget) {
  const Parametrization& map = task.map;
  // The variables are the coordinates, and then the one true parameter.
  const std::size_t last = map.coordinate_count();
  std::vector<Polynomial> names(map.parameter_count(), variable_polynomial(last + 1, last));
  std::vector<std::size_t> axes;
  for (std::size_t k = 0; k < last; ++k) {
    const std::optional<std::size_t> p = parameter_behind(map.numerators[k], map.denominator);
    if (p) names[*p] = variable_polynomial(last + 1, k);
    if (!p) axes.push_back(k);
  }
  if (axes.size() != 2 || last == 2) return std::nullopt;

  const auto equation_of = [&](std::size_t axis) {
    const Polynomial common = gcd(map.numerators[axis], map.denominator);
    return variable_polynomial(last + 1, axis) *
               substitute(exact_quotient(map.denominator, common), names) -
           substitute(exact_quotient(map.numerators[axis], common), names);
  };
  const std::optional<Polynomial> resultant = resultant_within(
      equation_of(axes[0]), equation_of(axes[1]), products_within(budget), task.control);
  if (!resultant) throw OverBudget();
  if (resultant->is_zero()) return std::nullopt;

  // It is a power of the equation, times a factor in the constants alone.
  Polynomial f = primitive_part(exact_quotient(*resultant, content_in(*resultant, axes)));
  if (task.accept({f})) return EquationList{f};
  f = squarefree_part(f);
  return task.accept({f}) ? std::optional(EquationList{f}) : std::nullopt;
}

}  // namespace

const Route symbolic_curve_route{.name = "symbolic",
                                 .method = Method::direct,
                                 .applies = may_have_short_cut,
                                 .attempt = attempt_symbolic_curve,
                                 .pace = 4,
                                 .share = short_cut_share};

}  // namespace tacit
