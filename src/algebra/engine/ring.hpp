#pragma once

#include "algebra/engine/row_reducer.hpp"
#include "algebra/polynomial/monomial_table.hpp"
#include "algebra/polynomial/order.hpp"

#include <vector>

namespace tacit {

/// A polynomial whose first term is marked as the leading one. The other terms may be in any order.
/// It is monic, unless it is a plain remainder.
struct MarkedPolynomial {
  std::vector<Monomial> monomials;
  CoefficientsPtr coefficients;

  [[nodiscard]] std::size_t size() const { return monomials.size(); }
  [[nodiscard]] bool is_zero() const { return monomials.empty(); }
  [[nodiscard]] Monomial lead() const { return monomials.front(); }
};
using MarkedPolynomials = std::vector<MarkedPolynomial>;

/// Polynomials with an order that agrees with their marks.
struct MarkedBasis {
  MonomialOrder order;
  MarkedPolynomials polynomials;
};

/// The setting of one computation on one thread: a field and a table of monomials.
class Ring {
 public:
  Ring(std::size_t variable_count, RowReducer& reducer, const Control& control)
      : monomials_(variable_count), reducer_(reducer), control_(control) {}

  [[nodiscard]] std::size_t variable_count() const { return monomials_.variable_count(); }
  [[nodiscard]] MonomialTable& monomials() { return monomials_; }
  [[nodiscard]] const MonomialTable& monomials() const { return monomials_; }
  [[nodiscard]] RowReducer& reducer() const { return reducer_; }
  [[nodiscard]] const Control& control() const { return control_; }

  /// The exponents of a term, valid until the next monomial is made.
  [[nodiscard]] ExponentSpan exponents(const MarkedPolynomial& f, std::size_t term = 0) const {
    return monomials_[f.monomials[term]];
  }

  /// The total degree.
  [[nodiscard]] std::uint64_t degree(const MarkedPolynomial& f) const;

  /// Brings polynomials with distinct terms into the ring, and drops those that vanish there.
  /// Each is divided by its first coefficient that does not vanish, and that term is marked.
  [[nodiscard]] MarkedPolynomials load(std::span<const Polynomial> polynomials);

  /// Whether a term has vanished in a load.
  [[nodiscard]] bool has_lost_terms() const { return has_lost_terms_; }

  /// The monic polynomial made of the terms at `positions`, with the first of them marked.
  [[nodiscard]] MarkedPolynomial select(const MarkedPolynomial& f, Columns positions) const;

  /// f made monic, with the term at `lead` marked.
  [[nodiscard]] MarkedPolynomial marked_at(const MarkedPolynomial& f, std::size_t lead) const;

  /// f made monic, with its terms in descending order.
  [[nodiscard]] MarkedPolynomial sorted(const MarkedPolynomial& f,
                                        const MonomialOrder& order) const;

  /// The basis as it is printed: terms descending, polynomials ascending by their leading terms.
  [[nodiscard]] MarkedPolynomials sorted(const MarkedBasis& basis) const;

  /// The positions of the polynomials, from the largest leading monomial down.
  [[nodiscard]] std::vector<std::uint32_t> by_descending_lead(const MarkedPolynomials& polynomials,
                                                              const MonomialOrder& order) const;

  /// The polynomial with the monomials of f and these coefficients, leaving out zeros.
  [[nodiscard]] Polynomial with_coefficients(const MarkedPolynomial& f,
                                             std::vector<Integer> coefficients) const;

  /// The polynomials with integer coefficients: primitive over Q, least residues modulo a prime.
  [[nodiscard]] std::vector<Polynomial> read(const MarkedPolynomials& polynomials) const;

 private:
  MonomialTable monomials_;
  RowReducer& reducer_;
  const Control& control_;
  bool has_lost_terms_ = false;
};

/// Whether none of the first `count` variables occurs in m.
[[nodiscard]] inline bool is_free(const Ring& ring, Monomial m, std::size_t count) {
  return total_degree(ring.monomials()[m].first(count)) == 0;
}

/// The polynomials that are free of the first `count` variables.
[[nodiscard]] MarkedPolynomials free_part(const Ring& ring, const MarkedPolynomials& polynomials,
                                          std::size_t count);

}  // namespace tacit
