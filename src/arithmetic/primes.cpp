#include "arithmetic/primes.hpp"

#include <tacit/errors.hpp>

#include <flint/ulong_extras.h>

#include <mutex>
#include <vector>

namespace tacit {

bool is_prime(Word n) {
  // The Baillie-PSW test has no pseudoprime below 2^64, and unlike n_is_prime it builds no tables.
  for (const Word small : {2U, 3U, 5U, 7U, 11U, 13U, 17U, 19U, 23U, 29U, 31U, 37U}) {
    if (n % small == 0) return n == small;
  }
  return n > 1 && n_is_probabprime_BPSW(n) != 0;
}

void require_prime_modulus(const Integer& modulus) {
  if (modulus < 2 || mpz_sizeinbase(modulus.get_mpz_t(), 2) > 63 || !is_prime(modulus.get_ui())) {
    throw ArgumentError("the modulus " + modulus.get_str() + " is not a prime below 2^63");
  }
}

Word random_prime(unsigned bits, Random& random) {
  const Word lowest = Word{1} << (bits - 1);
  for (;;) {
    const Word candidate = lowest | random.below(lowest) | 1;
    if (is_prime(candidate)) return candidate;
  }
}

Residues lane_primes(std::size_t batch) {
  // A memo of a constant sequence, which no caller can observe.
  static std::mutex mutex;
  static std::vector<Residues> batches;
  constexpr Word top = Word{1} << lane_bits;

  const std::scoped_lock lock(mutex);
  while (batches.size() <= batch) {
    Word candidate = batches.empty() ? top + 1 : batches.back().lane[lane_count - 1];
    Residues primes{};
    for (Word& prime : primes.lane) {
      do candidate -= 2;
      while (!is_prime(candidate));
      prime = candidate;
    }
    if (top - candidate >= lane_gap_limit) {
      throw LimitError("the coefficients are too large for the supply of primes");
    }
    batches.push_back(primes);
  }
  return batches[batch];
}

}  // namespace tacit
