#pragma once

#include "input/language/meaning/expander.hpp"

#include <tacit/groebner.hpp>

#include <map>

namespace tacit {

/// Expands polynomials in the variables and over the field of an ideal. Throws `ReadError`.
class PolynomialReader {
 public:
  /// All arguments must outlive the reader.
  PolynomialReader(const std::vector<std::string>& variables, std::uint64_t characteristic,
                   std::size_t text_size, const Control& control);

  /// Makes a name stand for a polynomial.
  void define(const std::string& name, const Expression& expression);
  [[nodiscard]] ScaledPolynomial read(const Expression& expression);

 private:
  [[nodiscard]] Fraction resolve(const Expression& node);
  void check_divisor(const Polynomial& divisor, std::size_t line) const;

  const std::vector<std::string>& variables_;
  std::uint64_t characteristic_;
  std::map<std::string_view, std::size_t> places_;
  std::map<std::string, Fraction> helpers_;
  Expander expander_;
};

}  // namespace tacit
