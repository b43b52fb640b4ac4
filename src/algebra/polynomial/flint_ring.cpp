#include "algebra/polynomial/flint_ring.hpp"

#include "algebra/arithmetic/flint_pool.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <mutex>

namespace tacit {
namespace {

/// A context has tables that take longer to fill than a small product does. It owns no memory.
const fmpz_mpoly_ctx_struct& context_for(std::size_t variable_count) {
  // A memo of a function, which no caller can observe.
  static std::mutex mutex;
  static std::map<std::size_t, fmpz_mpoly_ctx_struct> contexts;
  const std::scoped_lock lock(mutex);
  const auto [place, is_new] = contexts.try_emplace(variable_count);
  if (is_new) {
    // FLINT 2.9 needs at least one variable.
    const slong slots = std::max<slong>(static_cast<slong>(variable_count), 1);
    fmpz_mpoly_ctx_init(&place->second, slots, ORD_DEGREVLEX);
  }
  return place->second;
}

}  // namespace

FlintRing::FlintRing(std::size_t variable_count)
    : variable_count_(variable_count), context_(context_for(variable_count)) {
  free_flint_pool_with_thread();
}

FlintRing::~FlintRing() {
  for (fmpz_mpoly_struct& element : elements_) fmpz_mpoly_clear(&element, &context_);
}

fmpz_mpoly_struct* FlintRing::zero() {
  fmpz_mpoly_init(&elements_.emplace_back(), &context_);
  return &elements_.back();
}

fmpz_mpoly_struct* FlintRing::sum(std::span<const Polynomial> summands) {
  const mpoly_ctx_struct* const monomials = context_.minfo;
  std::uint64_t degree = 0;
  for (const Polynomial& f : summands) degree = std::max(degree, f.degree());
  // The highest bit of a field stays clear, to show an overflow.
  const flint_bitcnt_t bits = mpoly_fix_bits(
      std::max<flint_bitcnt_t>(std::bit_width(degree) + 1, MPOLY_MIN_BITS), monomials);
  const slong words = mpoly_words_per_exp(bits, monomials);
  fmpz_mpoly_struct* element = zero();
  fmpz_mpoly_fit_length_reset_bits(element, static_cast<slong>(term_count(summands)), bits,
                                   &context_);
  std::vector<ulong> exponents(static_cast<std::size_t>(monomials->nvars));
  bool has_zero = false;
  for (const Polynomial& f : summands) {
    for (std::size_t t = 0; t < f.size(); ++t, ++element->length) {
      std::ranges::copy(f.exponents(t), exponents.begin());
      mpoly_set_monomial_ui(element->exps + words * element->length, exponents.data(), bits,
                            monomials);
      fmpz_set_mpz(element->coeffs + element->length, f.coefficient(t).get_mpz_t());
      has_zero = has_zero || f.coefficient(t) == 0;
    }
  }
  if (has_zero ||
      mpoly_monomials_inorder_test(element->exps, element->length, bits, monomials) == 0) {
    fmpz_mpoly_sort_terms(element, &context_);
    fmpz_mpoly_combine_like_terms(element, &context_);
  }
  return element;
}

Polynomial FlintRing::polynomial(const fmpz_mpoly_struct* element) const {
  Polynomial f(variable_count_);
  if (element->length == 0) return f;
  // Narrower fields cannot hold a degree above the limit.
  if (element->bits > std::bit_width(max_degree)) {
    const bool fits = fmpz_mpoly_total_degree_fits_si(element, &context_) != 0;
    check_degree(fits ? static_cast<std::uint64_t>(fmpz_mpoly_total_degree_si(element, &context_))
                      : max_degree + 1);
  }
  std::vector<ulong> wide(static_cast<std::size_t>(context_.minfo->nvars));
  Exponents exponents(variable_count_);
  for (slong t = 0; t < element->length; ++t) {
    fmpz_mpoly_get_term_exp_ui(wide.data(), element, t, &context_);
    for (std::size_t v = 0; v < variable_count_; ++v) exponents[v] = static_cast<Exponent>(wide[v]);
    f.append(exponents, to_integer(element->coeffs + t));
  }
  return f;
}

}  // namespace tacit
