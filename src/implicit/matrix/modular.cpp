#include "implicit/matrix/modular.hpp"

#include "algebra/arithmetic/flint_matrix.hpp"
#include "algebra/polynomial/residue_polynomial.hpp"
#include "implicit/matrix/proof.hpp"

#include <deque>

namespace tacit::matrix {
namespace {

/// Residues at the triples of exponents whose sum is at most a degree.
class Simplex {
 public:
  using Triple = std::array<std::size_t, 3>;

  Simplex(std::size_t degree, const WordField& field)
      : degree_(degree), field_(field), values_((degree + 1) * (degree + 1) * (degree + 1)) {}

  Word& operator[](const Triple& e) {
    return values_[(e[0] * (degree_ + 1) + e[1]) * (degree_ + 1) + e[2]];
  }

  /// From values at 0, 1, 2, ... along an axis to the coefficients of Newton's basis.
  void divide_differences(std::size_t axis) {
    std::vector<Word> inverses(degree_ + 1);
    for (std::size_t k = 1; k <= degree_; ++k) inverses[k] = field_.invert(k);
    along(axis, [&](std::vector<Word>& line) {
      for (std::size_t k = 1; k < line.size(); ++k) {
        for (std::size_t i = line.size(); i-- > k;)
          line[i] = field_.multiply(field_.subtract(line[i], line[i - 1]), inverses[k]);
      }
    });
  }

  /// From Newton's basis on the nodes first + k * step to powers. Step 0 gives a Taylor shift.
  void multiply_out(std::size_t axis, Word first, Word step) {
    along(axis, [&](std::vector<Word>& line) {
      for (std::size_t k = line.size() - 1; k-- > 0;) {
        for (std::size_t i = k; i + 1 < line.size(); ++i)
          line[i] = field_.subtract(line[i], field_.multiply(first + k * step, line[i + 1]));
      }
    });
  }

  /// Mirrors each line along the last axis.
  void reverse() {
    along(2, [](std::vector<Word>& line) { std::ranges::reverse(line); });
  }

  [[nodiscard]] Polynomial monic_polynomial() {
    Polynomial f(3);
    Word scale = 0;
    for (auto total = static_cast<Exponent>(degree_ + 1); total-- > 0;) {
      for (Exponent z = 0; z <= total; ++z) {
        for (Exponent y = 0; y + z <= total; ++y) {
          const Word c = (*this)[{total - y - z, y, z}];
          if (c == 0) continue;
          if (scale == 0) scale = field_.invert(c);
          f.append(std::array{total - y - z, y, z}, field_.multiply(c, scale));
        }
      }
    }
    return f;
  }

 private:
  template <class Change>
  void along(std::size_t axis, Change change) {
    Triple e{};
    std::size_t& a = e.at((axis + 1) % 3);
    std::size_t& b = e.at((axis + 2) % 3);
    std::size_t& k = e.at(axis);
    for (a = 0; a <= degree_; ++a) {
      for (b = 0; a + b <= degree_; ++b) {
        std::vector<Word> line(degree_ - a - b + 1);
        for (k = 0; k < line.size(); ++k) line[k] = (*this)[e];
        change(line);
        for (k = 0; k < line.size(); ++k) (*this)[e] = line[k];
      }
    }
  }

  std::size_t degree_;
  WordField field_;
  std::vector<Word> values_;
};

/// A point at which the determinant is not zero, if a few trials find one.
std::optional<std::vector<Word>> regular_point(const MatrixRecipe& recipe, const Control& control) {
  constexpr int most_points = 16;
  Random random = random_for(recipe.net);
  std::vector<Word> point(recipe.net.size() - 1);
  for (int trial = 0; trial < most_points; ++trial) {
    std::ranges::generate(point, [&] { return random.below(recipe.modulus); });
    if (is_regular_at(recipe, point, WordField(recipe.modulus), control)) return point;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Polynomial> expansion_modulo(const MatrixForm& form, const Control& control) {
  const Word prime = form.recipe().modulus;
  const std::size_t degree = form.degree();
  const std::size_t size = form.size();
  if (prime <= degree || form.recipe().net.size() != 4 || form.power() > 1) return std::nullopt;
  const std::optional<std::vector<Word>> start = regular_point(form.recipe(), control);
  if (!start) return std::nullopt;

  // With T = -M(start)^-1 (a A + b B + C), the determinant at start + r (a, b, 1) is a constant
  // times det(I - r T). So its part of degree k is a coefficient of T's characteristic polynomial.
  const WordField field(prime);
  const std::array<Integer, 4> point{(*start)[0], (*start)[1], (*start)[2], 1};
  ResidueMatrix at_start(reduced(matrix_at(form.entries(), point), field), prime);
  std::deque<ResidueMatrix> slopes;
  for (std::size_t k = 0; k < 3; ++k) {
    ResidueMatrix own(reduced(form.entries().at(k), field), prime);
    nmod_mat_neg(own.get(), own.get());
    nmod_mat_solve(slopes.emplace_back(size, size, prime).get(), at_start.get(), own.get());
  }
  // The part of degree k has a + b <= k. So its values stand at (a, b, degree - k).
  Simplex f(degree, field);
  parallel_ranges((degree + 1) * (degree + 1), 1, control, [&](std::size_t line, std::size_t) {
    const std::size_t a = line / (degree + 1);
    const std::size_t b = line % (degree + 1);
    if (a + b > degree) return;
    ResidueMatrix t(size, size, prime);
    nmod_mat_scalar_addmul_ui(t.get(), slopes[2].get(), slopes[0].get(), a);
    nmod_mat_scalar_addmul_ui(t.get(), t.get(), slopes[1].get(), b);
    ResiduePolynomial characteristic({}, prime);
    nmod_mat_charpoly(characteristic.get(), t.get());
    const std::vector<Word> parts = characteristic.coefficients();
    for (std::size_t k = a + b; k <= degree; ++k) f[{a, b, degree - k}] = parts[size - k];
  });
  for (std::size_t axis = 0; axis < 2; ++axis) f.divide_differences(axis);
  for (std::size_t axis = 0; axis < 2; ++axis) f.multiply_out(axis, 0, 1);
  f.reverse();
  for (std::size_t axis = 0; axis < 3; ++axis) f.multiply_out(axis, (*start)[axis], 0);
  return f.monic_polynomial();
}

}  // namespace tacit::matrix
