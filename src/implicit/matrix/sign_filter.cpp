#include "implicit/matrix/sign_filter.hpp"

#include "algebra/arithmetic/error_bound.hpp"
#include "implicit/matrix/elimination.hpp"

#include <Eigen/LU>

#include <cmath>

namespace tacit::matrix {
namespace {

/// Osborne's iteration: exponents e for which the entries 2^(e_j - e_i) T_ij have rows and columns
/// of like sizes. The T_k stand side by side.
std::vector<int> balancing_exponents(const Rows<RoundedEntry>& slopes) {
  constexpr int sweeps = 8;
  const std::size_t size = slopes.size();
  std::vector<int> exponents(size);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t i = 0; i < size; ++i) {
      double row = 0;
      double column = 0;
      for (std::size_t at = 0; at < slopes[i].size(); ++at) {
        const std::size_t j = at % size;
        if (j == i) continue;
        row += std::ldexp(std::abs(slopes[i][at].value), exponents[j] - exponents[i]);
        column += std::ldexp(std::abs(slopes[j][at - j + i].value), exponents[i] - exponents[j]);
      }
      if (std::isnormal(row / column)) exponents[i] += std::ilogb(row / column) / 2;
    }
  }
  return exponents;
}

}  // namespace

SignFilter::SignFilter(std::span<const IntegerRows> pencil, std::vector<double> base)
    : base_(std::move(base)), size_(pencil[0].size()) {
  constexpr long most_bits = 4096;
  const std::vector<Integer> point =
      homogeneous_point(std::vector<Rational>(base_.begin(), base_.end()));
  const IntegerRows at_base = matrix_at(pencil, point);
  IntegerRows slopes = side_by_side({pencil.begin(), pencil.end() - 1});
  for (std::vector<Integer>& row : slopes) {
    for (Integer& x : row) x *= point.back();
  }
  for (long bits = 256; bits <= most_bits && base_sign_ == 0; bits *= 2) {
    if (prepare(at_base, slopes, bits)) base_sign_ = determinant_sign(at_base);
  }
}

bool SignFilter::prepare(const IntegerRows& at_base, const IntegerRows& slopes, long bits) {
  const std::optional<Rows<RoundedEntry>> solution = rounded_solution(at_base, slopes, bits);
  if (!solution) return false;
  const std::vector<int> exponents = balancing_exponents(*solution);
  slopes_.assign(base_.size(), std::vector<double>(size_ * size_));
  sizes_.assign(base_.size(), std::vector<double>(size_));
  double all_values = 0;
  double all_errors = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t at = 0; at < base_.size() * size_; ++at) {
      const int shift = exponents[at % size_] - exponents[i];
      const double value = std::ldexp((*solution)[i][at].value, shift);
      const double error = std::ldexp((*solution)[i][at].error, shift) + underflow_error;
      slopes_[at / size_][at % size_ * size_ + i] = value;
      sizes_[at / size_][i] += std::max(std::abs(value), error / unit_roundoff);
      all_values += std::abs(value);
      all_errors += error;
    }
  }
  return all_errors <= 4 * unit_roundoff * all_values;
}

// Let P A = L U be the computed factors of A = I + sum d_k T_k, and let X and Y be the computed
// inverses of L and U. If Y X P A is within 1 of the identity in the maximum norm, its determinant
// is positive. So that of A has the signs of P and of Y's diagonal, however poor X and Y are.
std::optional<int> SignFilter::sign(std::span<const double> point) const {
  using Eigen::MatrixXd;
  using Eigen::VectorXd;
  if (base_sign_ == 0) return std::nullopt;
  const auto n = static_cast<Eigen::Index>(size_);
  MatrixXd a = MatrixXd::Identity(n, n);
  // A term passes through the rounding of T_k and of d_k, a product, three sums, and then two
  // products of matrices. The point itself may be off by a truncation.
  const auto roundings = static_cast<double>(2 * size_ + 6);
  VectorXd errors = VectorXd::Constant(n, rounding_error(roundings, 1));
  for (std::size_t k = 0; k < base_.size(); ++k) {
    const double offset = point[k] - base_[k];
    a += offset * Eigen::Map<const MatrixXd>(slopes_[k].data(), n, n);
    errors += (rounding_error(roundings, std::abs(offset)) + rounding_error(2, std::abs(point[k])) +
               underflow_error) *
              Eigen::Map<const VectorXd>(sizes_[k].data(), n);
  }
  const Eigen::PartialPivLU<MatrixXd> factors(a);
  MatrixXd x = MatrixXd::Identity(n, n);
  MatrixXd y = x;
  factors.matrixLU().triangularView<Eigen::UnitLower>().solveInPlace(x);
  factors.matrixLU().triangularView<Eigen::Upper>().solveInPlace(y);
  x.triangularView<Eigen::StrictlyUpper>().setZero();
  y.triangularView<Eigen::StrictlyLower>().setZero();
  a = factors.permutationP() * a;
  a = y * MatrixXd(x * a) - MatrixXd::Identity(n, n);
  errors = y.cwiseAbs() * VectorXd(x.cwiseAbs() * VectorXd(factors.permutationP() * errors));
  // The margin of a half covers the rounding of the bound itself.
  if (!((a.cwiseAbs().rowwise().sum() + errors).array() < 0.5).all()) return std::nullopt;
  const auto negatives = (x.diagonal().array() < 0).count() + (y.diagonal().array() < 0).count();
  return base_sign_ * static_cast<int>(factors.permutationP().determinant()) *
         (negatives % 2 == 0 ? 1 : -1);
}

}  // namespace tacit::matrix
