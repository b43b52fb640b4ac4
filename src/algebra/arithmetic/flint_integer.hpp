#pragma once

#include <tacit/polynomial.hpp>

#include <flint/fmpz.h>

namespace tacit {

[[nodiscard]] inline Integer to_integer(const fmpz* x) {
  Integer result;
  fmpz_get_mpz(result.get_mpz_t(), x);
  return result;
}

/// An argument or a result of FLINT's.
struct FlintInteger {
  fmpz value = 0;

  FlintInteger() = default;
  explicit FlintInteger(const Integer& x) { fmpz_set_mpz(&value, x.get_mpz_t()); }
  FlintInteger(const FlintInteger&) = delete;
  FlintInteger& operator=(const FlintInteger&) = delete;
  ~FlintInteger() { fmpz_clear(&value); }

  [[nodiscard]] const fmpz* get() const { return &value; }
};

}  // namespace tacit
