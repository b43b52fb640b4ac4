#include "input/tables/cells.hpp"

#include "algebra/arithmetic/decimal.hpp"
#include "algebra/arithmetic/doubles.hpp"
#include "base/strings.hpp"
#include "base/text.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace tacit {
namespace {

/// Of the cell that opens at `start`. Two marks in a row are part of the cell.
std::size_t closing_quote(std::string_view text, std::size_t start) {
  std::size_t end = text.find('"', start + 1);
  while (end != std::string_view::npos && text.substr(end).starts_with("\"\""))
    end = text.find('"', end + 2);
  return end;
}

/// A place in a record.
struct CellCursor {
  std::string_view text;
  char separator;
  std::size_t at = 0;

  [[nodiscard]] char next() const { return at < text.size() ? text[at] : '\n'; }
  [[nodiscard]] bool is_at_comment() const {
    return next() == '#' && at > 0 && is_blank(text[at - 1]);
  }
  [[nodiscard]] bool ends_cell(char c) const {
    return c == separator || c == '\n' || (c == '\t' && separator == runs_of_blanks);
  }

  void skip_margin() {
    while (next() == ' ' || (next() == '\t' && separator != '\t')) ++at;
  }

  std::string_view bare_cell(bool may_have_comment) {
    const std::size_t start = at;
    while (!ends_cell(next()) && !(may_have_comment && at > start && is_at_comment())) ++at;
    return text.substr(start, at - start);
  }
};

bool read_finite(std::string_view cell, double& value) {
  const auto [end, fault] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  return fault == std::errc() && end == cell.data() + cell.size() && std::isfinite(value);
}

std::string_view without_sign(std::string_view cell) {
  return cell.substr(cell.size() > 1 && (cell[0] == '-' || cell[0] == '+') ? 1 : 0);
}

}  // namespace

void TextRecord::read(std::string_view text, char separator, std::size_t width) {
  cells.clear();
  quoted = breaks = 0;
  ending = Ending::line;
  CellCursor cursor{text, separator};
  const auto is_at_end = [&] {
    return cursor.next() == '\n' || (cells.size() >= width && cursor.is_at_comment());
  };
  for (cursor.skip_margin(); ending == Ending::line; cursor.skip_margin()) {
    if (cursor.next() != '"') {
      if (cells.size() >= width && cursor.is_at_comment()) break;
      cells.push_back(trim(cursor.bare_cell(cells.size() + 1 >= width)));
    } else if (const std::size_t end = closing_quote(text, cursor.at); end < text.size()) {
      cells.push_back(trim(text.substr(cursor.at + 1, end - cursor.at - 1)));
      ++quoted;
      breaks += static_cast<std::size_t>(std::ranges::count(cells.back(), '\n'));
      cursor.at = end + 1;
    } else {
      ending = Ending::open_quote;
      break;
    }
    const bool is_parted = separator == runs_of_blanks && is_blank(cursor.next());
    cursor.skip_margin();
    if (is_at_end()) break;
    if (cursor.next() == separator) {
      ++cursor.at;
    } else if (!is_parted) {
      ending = Ending::text_after_quote;
    }
  }
  if (cursor.next() != '\n') cursor.at = std::min(text.find('\n', cursor.at), text.size());
  length = std::min(cursor.at + 1, text.size());
}

std::vector<std::string> plain_cells(std::string_view text, char separator) {
  const bool has_separator = separator != runs_of_blanks && text.find(separator) < text.size();
  const std::string own = has_separator ? std::string(text) : plain_symbols(std::string(text));
  TextRecord record;
  record.read(own, separator);
  std::vector<std::string> cells;
  for (const std::string_view cell : record.cells)
    cells.emplace_back(trim(plain_symbols(std::string(cell))));
  return cells;
}

bool is_numeric_cell(std::string_view cell) {
  cell = without_sign(cell);
  const std::string_view above = cell.substr(0, cell.find('/'));
  return !above.empty() && decimal_length(above, ".,") == above.size() &&
         (above.size() == cell.size() || is_digits(cell.substr(above.size() + 1)));
}

bool is_missing_value(std::string_view cell) {
  const bool is_spreadsheet_error =
      cell.starts_with("Err:") || cell.starts_with("#N") || cell.starts_with("###") ||
      (cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?')));
  return is_spreadsheet_error ||
         is_among(without_sign(cell),
                  "na n/a n.a. <na> nan nan(ind) nat inf infinity null none nil missing undefined "
                  "- ? .");
}

bool may_mark_thousands(std::string_view number) {
  number = without_sign(number);
  const std::size_t mark = number.find_first_of(",.");
  return mark <= 3 && number.size() == mark + 4 && number[0] != '0' &&
         is_digits(number.substr(0, mark)) && is_digits(number.substr(mark + 1));
}

std::string doubt_about_mark(std::string_view number) {
  return (number.find(',') < number.size() ? "the comma in " : "the point in ") + quote(number) +
         " could be a decimal or a thousands mark; write no thousands marks, and decimal commas "
         "between semicolons or decimal points between other separators";
}

Rational exact_number(std::string_view cell) {
  return parse_number(trim(plain_symbols(std::string(cell))));
}

double finite_number(std::string_view cell) {
  double value = 0;
  if (read_finite(cell, value)) return value;
  const std::string plain(trim(plain_symbols(std::string(cell))));
  if (plain.empty()) throw ArgumentError("a cell is empty");
  if (const std::size_t comma = plain.find(','); comma < plain.size() - 1) {
    if (read_finite(std::string(plain).replace(comma, 1, "."), value)) return value;
  }
  const Rational exact = parse_number(plain);
  if (abs(exact) > 1e308) throw ArgumentError(quote(cell) + " is too large");
  return nearest_double(exact);
}

}  // namespace tacit
