#pragma once

#include "algebra/arithmetic/flint_integer.hpp"
#include "algebra/arithmetic/flint_pool.hpp"
#include "algebra/polynomial/terms.hpp"

#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>

#include <algorithm>
#include <deque>

namespace tacit {

/// One of FLINT's polynomial rings, which owns the polynomials made in it.
class FlintRing {
 public:
  explicit FlintRing(std::size_t variable_count) : variable_count_(variable_count) {
    free_flint_pool_with_thread();
    // FLINT 2.9 needs at least one variable.
    fmpz_mpoly_ctx_init(&context_, static_cast<slong>(slots()), ORD_DEGREVLEX);
  }
  FlintRing(const FlintRing&) = delete;
  FlintRing& operator=(const FlintRing&) = delete;
  ~FlintRing() {
    for (fmpz_mpoly_struct& element : elements_) fmpz_mpoly_clear(&element, &context_);
    fmpz_mpoly_ctx_clear(&context_);
  }

  [[nodiscard]] const fmpz_mpoly_ctx_struct* context() const { return &context_; }

  fmpz_mpoly_struct* zero() {
    fmpz_mpoly_init(&elements_.emplace_back(), &context_);
    return &elements_.back();
  }

  fmpz_mpoly_struct* sum(std::span<const Polynomial> summands) {
    fmpz_mpoly_struct* element = zero();
    std::vector<ulong> exponents(slots());

    for (const Polynomial& f : summands) {
      for (std::size_t t = 0; t < f.size(); ++t) {
        std::ranges::copy(f.exponents(t), exponents.begin());

        fmpz_mpoly_push_term_fmpz_ui(element, FlintInteger(f.coefficient(t)).get(),
                                     exponents.data(), &context_);
      }
    }

    if (fmpz_mpoly_is_canonical(element, &context_) != 0) return element;
    fmpz_mpoly_sort_terms(element, &context_);
    fmpz_mpoly_combine_like_terms(element, &context_);
    return element;
  }

  fmpz_mpoly_struct* from(const Polynomial& f) { return sum({&f, 1}); }

  [[nodiscard]] Polynomial polynomial(const fmpz_mpoly_struct* element) const {
    const bool fits = fmpz_mpoly_total_degree_fits_si(element, &context_) != 0;
    const slong degree = fits ? fmpz_mpoly_total_degree_si(element, &context_) : WORD_MAX;
    check_degree(static_cast<std::uint64_t>(std::max<slong>(degree, 0)));
    Polynomial f(variable_count_);
    std::vector<ulong> wide(slots());
    Exponents exponents(variable_count_);
    for (slong t = 0; t < element->length; ++t) {
      fmpz_mpoly_get_term_exp_ui(wide.data(), element, t, &context_);
      for (std::size_t v = 0; v < variable_count_; ++v)
        exponents[v] = static_cast<Exponent>(wide[v]);
      f.append(exponents, to_integer(element->coeffs + t));
    }
    return f;
  }

 private:
  [[nodiscard]] std::size_t slots() const { return std::max<std::size_t>(variable_count_, 1); }

  std::size_t variable_count_;
  fmpz_mpoly_ctx_struct context_{};
  std::deque<fmpz_mpoly_struct> elements_;
};

}  // namespace tacit
