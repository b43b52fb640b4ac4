#include "input/models/number_table.hpp"

#include "algebra/arithmetic/decimal.hpp"
#include "base/strings.hpp"
#include "input/tables/cells.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// The line without the empty cells that spreadsheets add at its end.
std::string_view without_padding(std::string_view line) {
  while (!line.empty() && (is_blank(line.back()) || line.back() == ',' || line.back() == ';' ||
                           line.ends_with("\"\""))) {
    line.remove_suffix(line.back() == '"' ? 2 : 1);
  }
  return line;
}

/// Whether a line has words in it. A row with a mistyped number is no title.
bool is_table_title(std::string_view line) {
  return line.find_first_not_of("0123456789+-./eEdD \t,;\"") != std::string_view::npos ||
         line.find_first_of("0123456789") == std::string_view::npos;
}

/// As in 2024-05-03, 3.5.2024 or 5/3/24. No number has two points, two slashes or an inner minus.
bool is_date(std::string_view line) {
  return std::ranges::any_of(words(line), [](std::string_view word) {
    return std::ranges::any_of(std::string_view("-./"), [word](char mark) {
      const std::vector<std::string_view> parts = split(without_padding(word), mark);
      return (parts.size() == 3 || (parts.size() == 2 && mark == '-')) &&
             std::ranges::all_of(parts, is_digits);
    });
  });
}

LineReader after_titles(std::string_view text) {
  LineReader lines(text);
  for (LineReader ahead = lines; const std::optional<Line> line = ahead.next(); lines = ahead) {
    if (!is_table_title(line->text) && !is_date(line->text)) break;
  }
  return lines;
}

/// The marks in a text that tell what its commas are for. Each holds the first line that has it.
struct CommaEvidence {
  std::size_t point = 0;
  std::size_t decimal_comma = 0;  ///< a comma between digits, in a row with other separators
  bool has_semicolons = false;
  bool has_quotes = false;

  void add(const Line& line) {
    const std::string_view text = without_padding(line.text);
    has_semicolons = has_semicolons || text.find(';') != std::string_view::npos;
    has_quotes = has_quotes || text.find('"') != std::string_view::npos;
    if (point == 0 && text.find('.') != std::string_view::npos) point = line.number;
    if (decimal_comma != 0 || text.find(',') == std::string_view::npos) return;
    bool has_tight_comma = false;
    bool has_other_separator = text.find(';') != std::string_view::npos;
    for (std::size_t i = 1; i + 1 < text.size(); ++i) {
      has_tight_comma |= text[i] == ',' && is_digit(text[i - 1]) && is_digit(text[i + 1]);
      if (!is_blank(text[i]) || is_blank(text[i - 1])) continue;
      has_other_separator |= text[i - 1] != ',' && !trim(text.substr(i)).starts_with(',');
    }
    if (has_tight_comma && has_other_separator) decimal_comma = line.number;
  }
};

/// Commas within numbers are decimal marks if semicolons part the numbers, or if one of the commas
/// can be no thousands mark. Throws `ReadError` otherwise.
void require_decimal_commas(TableReader rows) {
  std::optional<ReadError> doubt;
  while (const std::optional<TableReader::Fields> fields = rows.next()) {
    for (const std::string_view field : *fields) {
      if (field.find(',') == std::string_view::npos) continue;
      if (!may_mark_thousands(field)) return;
      if (!doubt) doubt = rows.error(doubt_about_mark(field));
    }
  }
  if (doubt) throw ReadError(*doubt);
}

}  // namespace

bool TableReader::recognizes(std::string_view text) {
  // Formulas may have a lone number on a continued line, but not on two lines in a row.
  LineReader lines = after_titles(text);
  if (!lines.next()) return false;
  const std::optional<Line> second = lines.next();
  return (second && !is_table_title(second->text)) || text.find('=') == std::string_view::npos;
}

TableReader::TableReader(std::string_view text) : lines_(after_titles(text)) {
  CommaEvidence evidence;
  for (LineReader lines = lines_; const std::optional<Line> line = lines.next();)
    evidence.add(*line);
  if (evidence.decimal_comma != 0 && evidence.point != 0) {
    throw ReadError(
        evidence.decimal_comma,
        "a comma here could be a decimal mark, a thousands mark or a separator, since line " +
            std::to_string(evidence.point) +
            " has a point; use one decimal mark and one separator");
  }
  comma_separates_ = evidence.decimal_comma == 0;
  has_points_ = evidence.point != 0;
  if (!has_points_ && !evidence.has_semicolons && (!comma_separates_ || evidence.has_quotes))
    require_decimal_commas(*this);
}

std::optional<TableReader::Fields> TableReader::next() {
  std::string_view rest;
  while (rest.empty()) {
    const std::optional<Line> line = lines_.next();
    if (!line) return std::nullopt;
    rest = without_padding(line->text);
  }
  const auto is_separator = [this](char c) { return c == ';' || (c == ',' && comma_separates_); };
  Fields fields;
  fields.reserve(4);
  while (!rest.empty()) {
    if (rest.front() == '"') {
      const std::size_t close = rest.find('"', 1);
      if (close == std::string_view::npos) throw error("a quotation mark is not closed");
      fields.push_back(trim(rest.substr(1, close - 1)));
      rest.remove_prefix(close + 1);
    } else {
      fields.emplace_back(rest.begin(), std::ranges::find_if(rest, [&](char c) {
                            return is_blank(c) || is_separator(c);
                          }));
      rest.remove_prefix(fields.back().size());
    }
    if (fields.back().empty()) throw error("field " + std::to_string(fields.size()) + " is empty");
    rest = trim(rest);
    if (!rest.empty() && is_separator(rest.front())) rest = trim(rest.substr(1));
  }
  return fields;
}

TableReader::Fields TableReader::expect(const std::function<std::string()>& what) {
  std::optional<Fields> fields = next();
  if (!fields) throw error("the file ends before " + what());
  return std::move(*fields);
}

void TableReader::read_number(Rational& value, std::string_view field) const {
  // Only a quoted field can hold a comma where commas separate.
  if (has_points_ && field.find(',') != std::string_view::npos) {
    throw error("the comma in " + quote(field) +
                " could be a decimal or a thousands mark, since other numbers have points");
  }
  at_line(line_number(), [&] { parse_number(value, field); });
}

std::size_t TableReader::count(std::string_view field, std::size_t limit,
                               std::string_view what) const {
  Rational value;
  read_number(value, field);
  if (value < 0 || value.get_den() != 1) {
    throw error(std::string(what) + " must be a whole number, not " + quote(field));
  }
  if (value > limit) {
    throw error(std::string(what) + " " + quote(field) + " is above the limit of " +
                std::to_string(limit));
  }
  return value.get_num().get_ui();
}

}  // namespace tacit
