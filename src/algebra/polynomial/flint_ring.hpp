#pragma once

#include "algebra/arithmetic/flint_integer.hpp"
#include "algebra/polynomial/terms.hpp"

#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>

#include <deque>

namespace tacit {

/// One of FLINT's polynomial rings, which owns the polynomials made in it.
class FlintRing {
 public:
  explicit FlintRing(std::size_t variable_count);
  FlintRing(const FlintRing&) = delete;
  FlintRing& operator=(const FlintRing&) = delete;
  ~FlintRing();

  [[nodiscard]] const fmpz_mpoly_ctx_struct* context() const { return &context_; }

  fmpz_mpoly_struct* zero();
  fmpz_mpoly_struct* sum(std::span<const Polynomial> summands);
  fmpz_mpoly_struct* from(const Polynomial& f) { return sum({&f, 1}); }

  [[nodiscard]] Polynomial polynomial(const fmpz_mpoly_struct* element) const;

 private:
  std::size_t variable_count_;
  const fmpz_mpoly_ctx_struct& context_;
  std::deque<fmpz_mpoly_struct> elements_;
};

}  // namespace tacit
