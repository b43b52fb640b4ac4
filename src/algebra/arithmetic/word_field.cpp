#include "algebra/arithmetic/word_field.hpp"

#include <flint/ulong_extras.h>

namespace tacit {

Word WordField::power(Word base, std::uint64_t exponent) const {
  Word result = 1;
  for (; exponent > 0; exponent >>= 1) {
    if ((exponent & 1) != 0) result = multiply(result, base);
    if (exponent > 1) base = multiply(base, base);
  }
  return result;
}

Word WordField::invert(Word a) const { return n_invmod(a, prime_); }

void WordField::make_monic(std::span<Word> values) const {
  if (values.front() == 1) return;
  const Word inverse = invert(values.front());
  for (Word& value : values) value = multiply(value, inverse);
}

}  // namespace tacit
