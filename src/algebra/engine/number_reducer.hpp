#pragma once

#include "algebra/engine/exact_reducer.hpp"
#include "algebra/engine/ring.hpp"

#include <memory>

namespace tacit {

/// Exact linear algebra over the field of an algebraic number. A polynomial over that field is
/// written with the number as one more variable, the last.
class NumberReducer final : public ExactReducer {
 public:
  /// The minimal polynomial has one variable.
  explicit NumberReducer(const Polynomial& minimal);
  ~NumberReducer() override;

  /// As `Ring::load` and `Ring::read`, for a ring of this reducer.
  [[nodiscard]] MarkedPolynomials load_into(Ring& ring, std::span<const Polynomial> polynomials);
  [[nodiscard]] std::vector<Polynomial> read_from(const Ring& ring,
                                                  const MarkedPolynomials& polynomials) const;

  CoefficientsPtr load(std::vector<Integer> values) override;
  CoefficientsPtr select(const CoefficientsPtr& source, Columns positions) override;
  /// Each entry has a numerator for each power of the number below its degree.
  [[nodiscard]] Fractions read(const Coefficients& coefficients) const override;

 private:
  class Element;
  struct Elements;

  [[nodiscard]] static const std::vector<Element>& values_of(const Coefficients& coefficients);
  [[nodiscard]] CoefficientsPtr monic(std::vector<Element> values);
  [[nodiscard]] Element product(const Element& a, const Element& b);
  void put(const Row& row, std::size_t column_count) override;
  bool is_zero(Column column) override;
  void eliminate(const Row& pivot, std::size_t column_count) override;
  CoefficientsPtr take(const Row& row, ColumnSpan remainder, Reduction reduction) override;

  std::size_t degree_;
  std::unique_ptr<Element> minimal_;
  /// A sum is reduced by the minimal polynomial once, when its column's turn comes.
  std::vector<Element> sums_;
};

}  // namespace tacit
