#include "implicit/simplex.hpp"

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

std::size_t Simplex::index(const Point& point) const {
  const auto [i, j, k] = point;
  const std::size_t sum = i + j + k;
  return first_of_degree_[sum] + k * (2 * sum + 3 - k) / 2 + j;
}

Simplex::Fibres Simplex::fibres(std::size_t axis, bool is_slanted) const {
  Fibres result(side_ + 1);
  const std::size_t last = dimension_ - 1;
  for (Point point : points_) {
    if (point[axis] != 0) continue;
    const std::size_t length =
        is_slanted ? point[last] + 1 : side_ - point[0] - point[1] - point[2];
    for (std::size_t k = 0; k < length; ++k) {
      result[length].push_back(static_cast<std::uint32_t>(index(point)));
      ++point[axis];
      if (is_slanted && k + 1 < length) --point[last];
    }
  }
  return result;
}

void Simplex::transform(ResidueVector& data, const Fibres& fibres, const ResidueVector& matrix,
                        Triangle triangle, const LaneField& field) const {
  const std::size_t width = data.size() / size();
  const auto transform_length = [&](std::size_t length, ResidueVector& in, ResidueVector& out) {
    const std::vector<std::uint32_t>& indices = fibres[length];
    if (indices.empty()) return;
    const std::size_t count = indices.size() / length;
    const std::size_t columns = count * width;
    in.resize(std::max(in.size(), length * columns));
    out.resize(std::max(out.size(), columns));
    for (std::size_t fibre = 0; fibre < count; ++fibre) {
      for (std::size_t k = 0; k < length; ++k) {
        const Residues* from = &data[indices[fibre * length + k] * width];
        for (std::size_t w = 0; w < width; ++w) in[k * columns + fibre * width + w] = from[w];
      }
    }
    for (std::size_t row = 0; row < length; ++row) {
      const std::size_t begin = triangle == Triangle::lower ? 0 : row;
      const std::size_t end = triangle == Triangle::lower ? row + 1 : length;
      field.kernels().multiply_matrices(
          field.primes(), out.data(), {&matrix[row * side_ + begin], 0, 1},
          {&in[begin * columns], columns, 1}, 1, end - begin, columns);
      for (std::size_t fibre = 0; fibre < count; ++fibre) {
        Residues* to = &data[indices[fibre * length + row] * width];
        for (std::size_t w = 0; w < width; ++w) to[w] = out[fibre * width + w];
      }
    }
  };
  // Fibres of one point stay as they are. The longest go first, and a small simplex is not split.
  const std::size_t grain = data.size() < 2000 ? side_ : 2;
  parallel_ranges(side_ - 1, grain, control_, [&](std::size_t begin, std::size_t end) {
    ResidueVector in;
    ResidueVector out;
    for (std::size_t i = begin; i < end; ++i) transform_length(side_ - i, in, out);
  });
}

void Simplex::interpolate(ResidueVector& data, std::span<const Word> origin,
                          LaneField& field) const {
  // Newton's form along every axis first: only that form is determined by part of a fibre.
  std::vector<Fibres> along;
  const ResidueVector differences = divided_differences(side_, field);
  for (std::size_t axis = 0; axis < dimension_; ++axis) {
    transform(data, along.emplace_back(fibres(axis, false)), differences, Triangle::lower, field);
  }
  for (std::size_t axis = 0; axis < dimension_; ++axis) {
    transform(data, along[axis], root_products(side_, origin[axis], 1, field), Triangle::upper,
              field);
  }
}

void Simplex::shear(ResidueVector& data, std::size_t axis, Word slope,
                    const LaneField& field) const {
  transform(data, fibres(axis, true), root_products(side_, slope, 0, field), Triangle::upper,
            field);
}

}  // namespace tacit
