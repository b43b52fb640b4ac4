#include "ideals/polyhedra/cdd.hpp"

#include "algebra/polynomial/weight.hpp"

#include <tacit/errors.hpp>

#define GMPRATIONAL
#include <cddlib/setoper.h>  // before cdd.h, which needs it

#include <cddlib/cdd.h>

#include <algorithm>
#include <memory>
#include <mutex>

namespace tacit {
namespace {

std::unique_lock<std::mutex> take_turn() {
  static std::mutex mutex;
  static std::once_flag is_ready;
  std::unique_lock lock(mutex);
  std::call_once(is_ready, dd_set_global_constants);
  return lock;
}

template <auto Free>
struct Deleter {
  template <class Pointee>
  void operator()(Pointee* pointer) const {
    Free(pointer);
  }
};

template <auto Free, class Pointee>
std::unique_ptr<Pointee, Deleter<Free>> owned(Pointee* pointer) {
  if (pointer == nullptr) throw Error("cddlib failed");
  return std::unique_ptr<Pointee, Deleter<Free>>(pointer);
}

long signed_size(std::size_t size) { return static_cast<long>(size); }

/// Calls set(row, column, value) for the rows -bound + v.w >= 0, those of the orthant first.
template <class Set>
void write_inequalities(std::span<const IntegerVector> normals, std::size_t dimension, int bound,
                        Set set) {
  for (std::size_t row = 0; row < dimension + normals.size(); ++row) {
    set(row, 0, Integer(-bound));
    if (row < dimension) set(row, row + 1, Integer(1));
    for (std::size_t v = 0; v < dimension && row >= dimension; ++v)
      set(row, v + 1, normals[row - dimension][v]);
  }
}

auto exact_inequalities(std::span<const IntegerVector> normals, std::size_t dimension, int bound) {
  auto matrix = owned<dd_FreeMatrix>(
      dd_CreateMatrix(signed_size(dimension + normals.size()), signed_size(dimension + 1)));
  matrix->representation = dd_Inequality;
  matrix->numbtype = dd_Rational;
  write_inequalities(normals, dimension, bound,
                     [&](std::size_t row, std::size_t column, const Integer& value) {
                       mpq_set_z(matrix->matrix[row][column], value.get_mpz_t());
                     });
  return matrix;
}

/// The primitive vector in the direction of a row of cddlib, without its first entry.
IntegerVector direction_of(const mytype* row, std::size_t dimension) {
  return primitive_vector(
      without_denominators(std::vector<Rational>(row + 1, row + 1 + dimension)));
}

}  // namespace

std::vector<IntegerVector> extreme_rays(std::span<const IntegerVector> normals,
                                        std::size_t dimension) {
  const auto turn = take_turn();
  dd_ErrorType error = dd_NoError;
  const auto cone = owned<dd_FreePolyhedra>(
      dd_DDMatrix2Poly2(exact_inequalities(normals, dimension, 0).get(), dd_MinIndex, &error));
  if (error != dd_NoError) throw Error("cddlib failed on a cone");
  const auto generators = owned<dd_FreeMatrix>(dd_CopyGenerators(cone.get()));
  std::vector<IntegerVector> rays;
  for (long row = 0; row < generators->rowsize; ++row) {
    if (mpq_sgn(generators->matrix[row][0]) == 0)
      rays.push_back(direction_of(generators->matrix[row], dimension));
  }
  std::ranges::sort(rays);
  return rays;
}

std::optional<IntegerVector> least_interior_point(std::span<const IntegerVector> normals,
                                                  std::size_t dimension) {
  const auto turn = take_turn();
  const auto matrix = exact_inequalities(normals, dimension, 1);
  matrix->objective = dd_LPmin;
  for (std::size_t v = 1; v <= dimension; ++v) mpq_set_ui(matrix->rowvec[v], 1, 1);
  dd_ErrorType error = dd_NoError;
  const auto program = owned<dd_FreeLPData>(dd_Matrix2LP(matrix.get(), &error));
  dd_LPSolve(program.get(), dd_DualSimplex, &error);
  if (error != dd_NoError) throw Error("cddlib failed on a linear program");
  if (program->LPS != dd_Optimal) return std::nullopt;
  return direction_of(program->sol, dimension);
}

std::vector<std::vector<double>> approximate_corners(std::span<const IntegerVector> normals,
                                                     std::size_t dimension, double sum) {
  const auto turn = take_turn();
  const std::size_t last = dimension + normals.size();
  const auto matrix =
      owned<ddf_FreeMatrix>(ddf_CreateMatrix(signed_size(last + 1), signed_size(dimension + 1)));
  matrix->representation = ddf_Inequality;
  matrix->objective = ddf_LPmax;
  write_inequalities(normals, dimension, 1,
                     [&](std::size_t row, std::size_t column, const Integer& value) {
                       *matrix->matrix[row][column] = value.get_d();
                     });
  for (std::size_t v = 0; v <= dimension; ++v) *matrix->matrix[last][v] = v == 0 ? -sum : 1;
  set_addelem(matrix->linset, signed_size(last + 1));

  std::vector<std::vector<double>> corners;
  for (std::size_t goal = 0; goal < 2 * dimension; ++goal) {
    for (std::size_t v = 0; v < dimension; ++v)
      *matrix->rowvec[v + 1] = v != goal / 2 ? 0 : 1 - 2 * static_cast<double>(goal % 2);
    ddf_ErrorType error = ddf_NoError;
    const auto program = owned<ddf_FreeLPData>(ddf_Matrix2LP(matrix.get(), &error));
    ddf_LPSolve(program.get(), ddf_DualSimplex, &error);
    if (error != ddf_NoError || program->LPS != ddf_Optimal) continue;
    std::vector<double>& corner = corners.emplace_back();
    for (std::size_t v = 1; v <= dimension; ++v) corner.push_back(*program->sol[v]);
  }
  return corners;
}

}  // namespace tacit
