#include "algebra/arithmetic/simplex.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// Entry (i, j) is (-1)^(i-j) / (j! (i-j)!): row i gives the i-th divided difference at unit steps.
ResidueVector divided_differences(std::size_t side, LaneField& field) {
  ResidueVector plain(side, LaneField::one);
  for (std::size_t k = 2; k < side; ++k)
    plain[k] = field.product(plain[k - 1], LaneField::constant(k));
  field.invert(plain);
  ResidueVector alternating(plain.rbegin(), plain.rend());
  for (std::size_t k = 1; k < side; k += 2) alternating[side - 1 - k] = field.negative(plain[k]);
  ResidueVector matrix(side * side);
  for (std::size_t i = 0; i < side; ++i) {
    field.multiply({&matrix[i * side], i + 1}, plain, &alternating[side - 1 - i]);
  }
  return matrix;
}

/// Column j holds the coefficients of the product of x - (first + k step) over k below j.
ResidueVector root_products(std::size_t side, Word first, Word step, const LaneField& field) {
  ResidueVector matrix(side * side);
  ResidueVector product(side + 1);  // from the power -1, which stays zero
  ResidueVector next(side + 1);
  product[1] = LaneField::one;
  for (std::size_t j = 0; j < side; ++j) {
    for (std::size_t i = 0; i <= j; ++i) matrix[i * side + j] = product[i + 1];
    field.multiply_subtract({&next[1], std::min(j + 2, side)}, &product[1],
                            LaneField::constant(first + j * step), product);
    swap(product, next);
  }
  return matrix;
}

}  // namespace

Simplex::Simplex(std::size_t dimension, Exponent degree, Control control)
    : control_(std::move(control)),
      dimension_(dimension),
      side_(degree + 1),
      first_of_degree_(side_) {
  for (Exponent sum = degree + 1; sum-- > 0;) {
    first_of_degree_[sum] = points_.size();
    for (Exponent k = 0; k <= (dimension > 2 ? sum : 0); ++k) {
      for (Exponent j = 0; j <= (dimension > 1 ? sum - k : 0); ++j)
        points_.push_back({sum - j - k, j, k});
    }
  }
}

void Simplex::list_fibres(const Pass& pass, std::size_t length, std::size_t fixed,
                          std::size_t begin, std::size_t end, std::size_t width,
                          std::vector<std::uint32_t>& indices) const {
  const std::size_t other = 0 + 1 + 2 + slack - pass.rising - pass.falling - fixed;
  indices.clear();
  for (std::size_t level = begin; level < end && level + length <= side_; ++level) {
    std::array<std::size_t, 4> point{};
    point[fixed] = level;
    point[other] = side_ - length - level;
    if ((dimension_ < 2 && point[1] != 0) || (dimension_ < 3 && point[2] != 0)) continue;
    for (std::size_t k = 0; k < length; ++k) {
      point[pass.rising] = k;
      point[pass.falling] = length - 1 - k;
      indices.push_back(static_cast<std::uint32_t>(index(point[0], point[1], point[2]) * width));
    }
    // Each further element of the points makes a fibre of its own.
    for (std::size_t i = 0; i < (width - 1) * length; ++i)
      indices.push_back(indices[indices.size() - length] + 1);
  }
}

void Simplex::transform(ResidueVector& data, std::size_t fixed, std::span<const Pass> passes,
                        const LaneField& field) const {
  constexpr std::size_t slab = 4;  // as many fibres as the kernel takes at once
  const std::size_t grain = size() < 2000 || dimension_ < 3 ? side_ : slab;
  parallel_ranges(side_, grain, control_, [&](std::size_t begin, std::size_t end) {
    std::vector<std::uint32_t> indices;
    for (const Pass& pass : passes) {
      // A fibre of one point stays as it is.
      for (std::size_t length = side_ - begin; length > 1; --length) {
        list_fibres(pass, length, fixed, begin, end, data.size() / size(), indices);
        field.kernels().transform_fibres(
            field.moduli(), {data.data(), indices.data(), indices.size() / length, length},
            {pass.matrix->data(), side_, 1}, pass.triangle);
      }
    }
  });
}

void Simplex::interpolate(ResidueVector& data, std::span<const Word> origin,
                          LaneField& field) const {
  const ResidueVector differences = divided_differences(side_, field);
  std::array<ResidueVector, 3> expansions;
  for (std::size_t axis = 0; axis < origin.size(); ++axis)
    expansions.at(axis) = root_products(side_, origin[axis], 1, field);
  const auto to_newton = [&](std::size_t axis) {
    return Pass{axis, slack, &differences, Triangle::lower};
  };
  const auto to_powers = [&](std::size_t axis) {
    return Pass{axis, slack, &expansions.at(axis), Triangle::upper};
  };

  // Newton's form along every axis first: only that form is determined by part of a fibre.
  if (origin.size() == 1) return transform(data, 2, std::array{to_newton(0), to_powers(0)}, field);
  if (origin.size() == 2)
    return transform(data, 2, std::array{to_newton(0), to_newton(1), to_powers(0), to_powers(1)},
                     field);
  transform(data, 2, std::array{to_newton(0), to_newton(1)}, field);
  transform(data, 0, std::array{to_newton(2), to_powers(2), to_powers(1)}, field);
  transform(data, 2, std::array{to_powers(0)}, field);
}

void Simplex::shear(ResidueVector& data, std::span<const Word> slopes,
                    const LaneField& field) const {
  const std::size_t last = dimension_ - 1;
  std::array<ResidueVector, 2> matrices;
  std::vector<Pass> passes;
  for (std::size_t axis = 0; axis < last; ++axis) {
    matrices.at(axis) = root_products(side_, slopes[axis], 0, field);
    passes.push_back({axis, last, &matrices.at(axis), Triangle::upper});
  }
  transform(data, slack, passes, field);
}

}  // namespace tacit
