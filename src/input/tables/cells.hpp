#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <tacit/polynomial.hpp>

/// The cells of a text table, and the numbers in them.
namespace tacit {

/// As a separator, this stands for any run of spaces and tabs.
constexpr char runs_of_blanks = ' ';

/// A record in the sense of RFC 4180: a line, or more where a quoted cell has line breaks.
struct TextRecord {
  enum class Ending { line, open_quote, text_after_quote };

  std::vector<std::string_view> cells;  ///< without their margins and outer quotation marks
  std::size_t quoted = 0;               ///< how many of them had such marks
  std::size_t breaks = 0;               ///< within those
  std::size_t length = 0;               ///< in bytes, with the last line feed
  Ending ending = Ending::line;

  /// Reads the record that the text starts with. From cell number `width` on, a blank and # start a
  /// comment.
  void read(std::string_view text, char separator, std::size_t width = std::string_view::npos);
};

/// The count of cells without the empty ones that spreadsheets add at the end of a row.
template <class Cells>
[[nodiscard]] std::size_t filled_count(const Cells& cells) {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

/// The cells of the first record with their typography in ASCII, as far as it is well formed.
[[nodiscard]] std::vector<std::string> plain_cells(std::string_view text, char separator);

[[nodiscard]] bool is_numeric_cell(std::string_view cell);
/// Whether it is how some program writes a missing value, such as NA or #DIV/0!.
[[nodiscard]] bool is_missing_value(std::string_view cell);

/// Whether the comma or point in a number could be a thousands mark, as in 12,345 but not in 0,345.
[[nodiscard]] bool may_mark_thousands(std::string_view number);
/// What to say of such a number where no other shows that the mark is a decimal one.
[[nodiscard]] std::string doubt_about_mark(std::string_view number);

/// The decimal or the fraction that is written, and the double nearest to it. Both throw
/// `ArgumentError`.
[[nodiscard]] Rational exact_number(std::string_view cell);
[[nodiscard]] double finite_number(std::string_view cell);

}  // namespace tacit
