#pragma once

#include "base/read_error.hpp"
#include "base/text.hpp"

#include <tacit/polynomial.hpp>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace tacit {

/// Numbers between any white space, in formats whose line breaks mean nothing. Each method that
/// reads throws `ReadError` with the line, and with `what` for the thing that was expected.
class NumberStream {
 public:
  /// The text starts on `first_line` of the file. It must outlive the stream.
  explicit NumberStream(std::string_view text, std::size_t first_line = 1)
      : lines_(text), lines_before_(first_line - 1) {
    advance();
  }

  [[nodiscard]] bool is_at_end() const { return rest_.empty(); }
  /// The line of the next number, or the last line.
  [[nodiscard]] std::size_t line() const { return lines_before_ + lines_.line_number(); }

  Rational number(std::string_view what);
  /// Memory grows with the numbers that are found, and not with `count`.
  std::vector<Rational> numbers(std::size_t count, std::string_view what);
  /// A whole number from `least` to `most`.
  std::size_t whole(std::string_view what, std::size_t least, std::size_t most);

  /// Moves on to the first line for which `is_wanted` holds, or to the end.
  void skip_to(const std::function<bool(std::string_view)>& is_wanted);

  /// That of the last number that was read, and an error there.
  [[nodiscard]] std::size_t last_line() const { return last_line_; }
  [[nodiscard]] ReadError error(const std::string& cause) const { return {last_line_, cause}; }

 private:
  void advance();
  std::string_view word(std::string_view what);

  LineReader lines_;
  std::size_t lines_before_;
  std::size_t last_line_ = 1;
  std::string_view rest_;  ///< of the current line; empty only at the end
};

}  // namespace tacit
