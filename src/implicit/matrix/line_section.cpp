#include "implicit/matrix/line_section.hpp"

#include "algebra/arithmetic/flint_matrix.hpp"
#include "algebra/polynomial/residue_polynomial.hpp"
#include "base/parallel.hpp"
#include "implicit/matrix/elimination.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace tacit::matrix {
namespace {

/// A polynomial in s modulo a prime.
using InS = ResiduePolynomial;

/// A polynomial in s and t, by ascending powers of t.
using InST = std::vector<InS>;

InST by_powers_of_t(Rows<Word> rows, const WordField& field) {
  InST f;
  for (const std::vector<Word>& column : transposed(std::move(rows)))
    f.emplace_back(column, field.prime());
  return f;
}

/// Drops the zeros at the top, and divides by the common factor of the coefficients.
void make_primitive(InST& f) {
  while (!f.empty() && f.back().degree() < 0) f.pop_back();
  if (f.empty()) return;
  InS common = f.back();
  for (std::size_t j = 0; j + 1 < f.size() && common.degree() > 0; ++j) common = gcd(common, f[j]);
  if (common.degree() == 0) return;
  for (InS& coefficient : f) coefficient = coefficient / common;
}

/// The remainder of Euclid's algorithm that is linear in t. It is empty if there is none.
InST linear_remainder(InST f, InST g, const Control& control) {
  for (make_primitive(g); g.size() > 2; make_primitive(g)) {
    checkpoint(control);
    for (; f.size() >= g.size(); f.pop_back()) {
      const std::size_t shift = f.size() - g.size();
      for (std::size_t j = 0; j + 1 < f.size(); ++j) {
        f[j] = f[j] * g.back();
        if (j >= shift) f[j] = f[j] - f.back() * g[j - shift];
      }
    }
    std::swap(f, g);
  }
  return g.size() == 2 ? g : InST();
}

/// With respect to t, for their full length, by interpolation. It is zero too if they lack that
/// degree, or if the field has too few places.
InS resultant_in_t(const InST& f, const InST& g, const Layout& layout, const Control& control) {
  const Word prime = f[0].prime();
  std::vector<Word> places;
  std::vector<Word> values;
  std::vector<Word> own(f.size());
  const auto in_t = [&](const InST& h, Word s) {
    std::ranges::transform(h, own.begin(), [&](const InS& c) { return c.at(s); });
    return InS(own, prime);
  };
  for (Word s = 0; places.size() <= layout.dixon_size(); ++s) {
    if (s == prime || s > places.size() + 2 * layout.m) return f[0].constant(0);
    if (s % 256 == 0) checkpoint(control);
    if (f.back().at(s) == 0 || g.back().at(s) == 0) continue;
    places.push_back(s);
    values.push_back(in_t(f, s).resultant_with(in_t(g, s)));
  }
  return InS::through(places, values, prime);
}

/// The polynomials at t = top / bottom, times the power of `bottom` that clears the fractions, and
/// modulo a polynomial unless that is zero.
std::vector<InS> values_at(const std::vector<InST>& polynomials, const InS& top, const InS& bottom,
                           const InS& modulus, const Control& control) {
  std::vector<InS> values;
  values.reserve(polynomials.size());
  for (const InST& f : polynomials) values.push_back(f.back());
  const auto reduce = [&](InS f) { return modulus.degree() < 0 ? std::move(f) : f % modulus; };
  InS power = bottom.constant(1);
  for (std::size_t j = polynomials[0].size() - 1; j-- > 0;) {
    checkpoint(control);
    power = reduce(power * bottom);
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = reduce(values[k] * top + polynomials[k][j] * power);
  }
  return values;
}

/// From below, by Shoup's method. A relation among the powers of r is a recurrence for their images
/// under any linear form. The form here is a -> the residue of a g / roots at infinity, for some g.
std::size_t independent_powers(const InS& r, const InS& roots, Random& random,
                               const Control& control) {
  const Word prime = r.prime();
  const auto count = static_cast<std::size_t>(roots.degree());
  const auto steps = static_cast<std::size_t>(std::ceil(std::sqrt(2 * count)));
  Rows<Word> powers;
  InS power = r.constant(1);
  for (; powers.size() < steps; power = power * r % roots)
    powers.emplace_back(power.coefficients()).resize(count);
  std::vector<Word> form(count);
  std::ranges::generate(form, [&] { return random.below(prime); });
  Rows<Word> forms;  // each at 1, s, s^2 and so on, and each g is r^steps times the last
  for (InS g(form, prime); forms.size() < steps; g = g * power % roots) {
    checkpoint(control);
    form = g.coefficients();
    form.insert(form.begin(), count, 0);
    forms.emplace_back((InS(form, prime) / roots).coefficients()).resize(count);
    std::ranges::reverse(forms.back());
  }
  ResidueMatrix images(steps, steps, prime);
  nmod_mat_mul(images.get(), ResidueMatrix(forms, prime).get(),
               ResidueMatrix(transposed(std::move(powers)), prime).get());
  std::vector<Word> sequence;
  for (std::size_t i = 0; i < steps; ++i)
    std::copy_n(images.row(i), steps, std::back_inserter(sequence));
  return static_cast<std::size_t>(InS::recurrence_of(sequence, prime).degree());
}

/// The planes that meet in the line, then r W, then W, all on the net.
std::vector<InST> forms_of_line(const PowerNet& net, const LineSection& line) {
  std::vector<InST> forms;
  for (Rows<Word>& f : differences_at(net, line.start, line.field))
    forms.push_back(by_powers_of_t(std::move(f), line.field));
  for (std::size_t k = 0; k + 1 < forms.size(); ++k) {
    for (std::size_t j = 0; j < forms[k].size(); ++j)
      forms[k][j] = forms[k][j] - forms.back()[j] * forms[k][j].constant(line.direction[k]);
  }
  forms.push_back(by_powers_of_t(reduced(net.back(), line.field), line.field));
  return forms;
}

}  // namespace

LineSection random_section(const PowerNet& net, Random& random, const Control& control,
                           Word prime) {
  LineSection section{prime != 0 ? WordField(prime) : random_field(random), {}, {}};
  for (std::vector<Word>* vector : {&section.start, &section.direction}) {
    vector->resize(net.size() - 1);
    std::ranges::generate(*vector, [&] { return random.below(section.field.prime()); });
  }
  section.direction.back() = 1;
  const std::vector<InST> forms = forms_of_line(net, section);
  const bool is_surface = net.size() == 4;
  const InS zero = forms[0][0].constant(0);

  // Values grow to n times the degree of the resultant, unless they are reduced by it.
  constexpr std::size_t most_unreduced_degree = 5;
  const Layout layout(net[0]);
  InS roots =
      layout.n > most_unreduced_degree ? resultant_in_t(forms[0], forms[1], layout, control) : zero;
  // How t is found does not matter to the proof, which starts with the values that it gives.
  const InST t =
      is_surface ? linear_remainder(forms[0], forms[1], control) : InST{zero, zero.constant(1)};
  if (t.empty()) return section;
  const InS top = zero - t[0];
  const std::vector<InS> values = values_at(forms, top, t[1], roots, control);
  const InS& weight = values.back();
  roots = is_surface ? gcd(gcd(roots, values[0]), values[1]) : values[0];
  // Base points are roots too, at which W vanishes.
  for (; roots.degree() > 0; roots = roots / gcd(roots, weight)) {
    checkpoint(control);
    const std::optional<InS> inverse = (weight % roots).inverse(roots);
    if (!inverse) continue;
    const InS r = values[values.size() - 2] % roots * *inverse % roots;
    section.roots = roots.coefficients();
    section.witness = {(top % roots).coefficients(), (t[1] % roots).coefficients(),
                       inverse->coefficients()};
    section.degree = independent_powers(r, roots, random, control);
    break;
  }
  return section;
}

bool shows_full_rank(const PowerNet& net, std::span<const Word> point, const WordField& field,
                     const Control& control) {
  constexpr std::size_t most_quick_rows = 100;  // for which elimination is no slower
  const Layout layout(net[0]);
  if (layout.dixon_size() <= most_quick_rows) return false;
  // Any combinations of F serve. These have all the terms of the net.
  std::vector<InST> f;
  for (Rows<Word>& own : differences_at(net, point, field))
    f.push_back(by_powers_of_t(std::move(own), field));
  for (std::size_t k = 0; k < 2 * f.size(); ++k) {
    InST& own = f[k % f.size()];
    const InS factor = own[0].constant((101 + 2 * k) % field.prime());
    for (std::size_t j = 0; j < own.size(); ++j)
      own[j] = own[j] + factor * f[(k + 1) % f.size()][j];
  }
  const auto in_s = [&](std::size_t k) {
    return f.size() == 2 ? f[k][0] : resultant_in_t(f[k], f[2], layout, control);
  };
  // A common zero would give both a root, which is at infinity only if the first lacks its degree.
  const InS first = in_s(0);
  return std::cmp_equal(first.degree(), layout.dixon_size()) && gcd(first, in_s(1)).degree() == 0;
}

}  // namespace tacit::matrix
