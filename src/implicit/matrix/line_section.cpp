#include "implicit/matrix/line_section.hpp"

#include "base/parallel.hpp"
#include "implicit/matrix/elimination.hpp"

#include <flint/nmod_poly.h>

#include <algorithm>
#include <utility>

namespace tacit::matrix {
namespace {

/// A polynomial in s modulo a prime.
class InS {
 public:
  InS(const std::vector<Word>& coefficients, nmod_t modulus) : InS(modulus) {
    for (std::size_t k = coefficients.size(); k-- > 0;)
      nmod_poly_set_coeff_ui(&value_, static_cast<slong>(k), coefficients[k]);
  }
  InS(const InS& other) : InS(other.value_.mod) { nmod_poly_set(&value_, &other.value_); }
  InS(InS&& other) noexcept : InS(other.value_.mod) { std::swap(value_, other.value_); }
  InS& operator=(InS other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~InS() { nmod_poly_clear(&value_); }

  /// -1 for zero.
  [[nodiscard]] slong degree() const { return nmod_poly_degree(&value_); }
  [[nodiscard]] InS constant(Word c) const { return {{c}, value_.mod}; }
  [[nodiscard]] std::vector<Word> coefficients() const {
    return {value_.coeffs, value_.coeffs + value_.length};
  }
  /// Modulo a polynomial of a higher degree.
  [[nodiscard]] std::optional<InS> inverse(const InS& modulus) const {
    InS result(value_.mod);
    if (nmod_poly_invmod(&result.value_, &value_, &modulus.value_) == 0) return std::nullopt;
    return result;
  }

  friend InS operator+(const InS& a, const InS& b) { return a.combined(nmod_poly_add, b); }
  friend InS operator-(const InS& a, const InS& b) { return a.combined(nmod_poly_sub, b); }
  friend InS operator*(const InS& a, const InS& b) { return a.combined(nmod_poly_mul, b); }
  friend InS operator/(const InS& a, const InS& b) { return a.combined(nmod_poly_div, b); }
  friend InS operator%(const InS& a, const InS& b) { return a.combined(nmod_poly_rem, b); }
  friend InS gcd(const InS& a, const InS& b) { return a.combined(nmod_poly_gcd, b); }

 private:
  explicit InS(nmod_t modulus) { nmod_poly_init_preinv(&value_, modulus.n, modulus.ninv); }

  [[nodiscard]] InS combined(decltype(&nmod_poly_add) operation, const InS& other) const {
    InS result(value_.mod);
    operation(&result.value_, &value_, &other.value_);
    return result;
  }

  nmod_poly_struct value_{};
};

/// A polynomial in s and t, by ascending powers of t.
using InST = std::vector<InS>;

InST by_powers_of_t(Rows<Word> rows, const WordField& field) {
  nmod_t modulus;
  nmod_init(&modulus, field.prime());
  InST f;
  for (const std::vector<Word>& column : transposed(std::move(rows)))
    f.emplace_back(column, modulus);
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

/// The polynomials at t = top / bottom, times the power of `bottom` that clears the fractions.
std::vector<InS> values_at(const std::vector<InST>& polynomials, const InS& top,
                           const InS& bottom) {
  std::vector<InS> values;
  values.reserve(polynomials.size());
  for (const InST& f : polynomials) values.push_back(f.back());
  InS power = bottom.constant(1);
  for (std::size_t j = polynomials[0].size() - 1; j-- > 0;) {
    power = power * bottom;
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = values[k] * top + polynomials[k][j] * power;
  }
  return values;
}

std::size_t independent_powers(const InS& r, const InS& roots, const WordField& field) {
  const auto count = static_cast<std::size_t>(roots.degree());
  Rows<Word> powers;
  for (InS power = r.constant(1); powers.size() < count; power = power * r % roots)
    powers.emplace_back(power.coefficients()).resize(count);
  return largest_minor(powers, field).rows.size();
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

LineSection random_section(const PowerNet& net, Random& random, const Control& control) {
  LineSection section{random_field(random), {}, {}};
  for (std::vector<Word>* vector : {&section.start, &section.direction}) {
    vector->resize(net.size() - 1);
    std::ranges::generate(*vector, [&] { return random.below(section.field.prime()); });
  }
  section.direction.back() = 1;
  const std::vector<InST> forms = forms_of_line(net, section);
  const bool is_surface = net.size() == 4;
  const InS zero = forms[0][0].constant(0);

  // How t is found does not matter to the proof, which starts with the values that it gives.
  const InST t =
      is_surface ? linear_remainder(forms[0], forms[1], control) : InST{zero, zero.constant(1)};
  if (t.empty()) return section;
  const InS top = zero - t[0];
  const std::vector<InS> values = values_at(forms, top, t[1]);
  const InS& weight = values.back();
  InS roots = is_surface ? gcd(values[0], values[1]) : values[0];
  // Base points are roots too, at which W vanishes.
  for (; roots.degree() > 0; roots = roots / gcd(roots, weight)) {
    checkpoint(control);
    const std::optional<InS> inverse = (weight % roots).inverse(roots);
    if (!inverse) continue;
    const InS r = values[values.size() - 2] % roots * *inverse % roots;
    section.roots = roots.coefficients();
    section.witness = {(top % roots).coefficients(), (t[1] % roots).coefficients(),
                       inverse->coefficients()};
    section.degree = independent_powers(r, roots, section.field);
    break;
  }
  return section;
}

}  // namespace tacit::matrix
