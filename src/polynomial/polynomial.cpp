#include "polynomial/terms.hpp"
#include "runtime/parallel.hpp"

#include <tacit/errors.hpp>
#include <tacit/polynomial.hpp>

#include <algorithm>
#include <cstring>
#include <ostream>

namespace tacit {
namespace {

void append_magnitude(std::string& text, const Integer& x) {
  mpz_t magnitude;
  mpz_roinit_n(magnitude, mpz_limbs_read(x.get_mpz_t()),
               static_cast<mp_size_t>(mpz_size(x.get_mpz_t())));
  const std::size_t start = text.size();
  text.resize(start + mpz_sizeinbase(magnitude, 10) + 1);
  text.resize(start + std::strlen(mpz_get_str(&text[start], 10, magnitude)));
}

void append_term(std::string& text, const Integer& coefficient, ExponentSpan exponents,
                 const std::vector<std::string>& names) {
  text += sgn(coefficient) < 0 ? '-' : '+';
  const std::size_t start = text.size();
  if (mpz_cmpabs_ui(coefficient.get_mpz_t(), 1) != 0 || total_degree(exponents) == 0) {
    append_magnitude(text, coefficient);
  }
  for (std::size_t v = 0; v < exponents.size(); ++v) {
    if (exponents[v] == 0) continue;
    if (text.size() > start) text += '*';
    if (names.empty()) {
      (text += 'x') += std::to_string(v + 1);
    } else {
      text += names[v];
    }
    if (exponents[v] > 1) (text += '^') += std::to_string(exponents[v]);
  }
}

}  // namespace

void Polynomial::append(std::span<const Exponent> exponents, Integer coefficient) {
  if (exponents.size() != variable_count_) {
    throw ArgumentError("a term needs one exponent for each variable");
  }
  exponents_.insert(exponents_.end(), exponents.begin(), exponents.end());
  coefficients_.push_back(std::move(coefficient));
}

void Polynomial::name_variables(std::vector<std::string> names) {
  if (names.size() != variable_count_) throw ArgumentError("each variable needs one name");
  names_ = std::move(names);
}

std::uint64_t Polynomial::degree() const {
  std::uint64_t degree = 0;
  for (std::size_t t = 0; t < size(); ++t) degree = std::max(degree, total_degree(exponents(t)));
  return degree;
}

std::string Polynomial::to_string(unsigned threads) const {
  if (is_zero()) return "0";
  constexpr std::size_t grain = 512;
  std::vector<std::string> parts((size() + grain - 1) / grain);
  parallel_ranges(size(), grain, on_threads(threads), [&](std::size_t begin, std::size_t end) {
    std::string part;
    for (std::size_t t = begin; t < end; ++t)
      append_term(part, coefficient(t), exponents(t), names_);
    parts[begin / grain] = part;  // a copy has no spare room
  });
  std::size_t length = 0;
  for (const std::string& part : parts) length += part.size();
  std::string text;
  text.reserve(length);
  for (const std::string& part : parts) {
    text.append(part, text.empty() && part.front() == '+' ? 1 : 0);
  }
  return text;
}

std::ostream& operator<<(std::ostream& out, const Polynomial& polynomial) {
  return out << polynomial.to_string();
}

}  // namespace tacit
