#pragma once

#include "base/read_error.hpp"
#include "base/text.hpp"

#include <tacit/polynomial.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace tacit {

/// Reads rows of numbers as people and spreadsheets save them. The whole text decides whether a
/// comma separates numbers or is a decimal mark. A copy of a reader remembers its place.
class TableReader {
 public:
  using Fields = std::vector<std::string_view>;

  /// Skips title lines. The text must outlive the reader.
  explicit TableReader(std::string_view text);

  /// Whether the text starts as a table does: with rows of numbers, perhaps after title lines.
  [[nodiscard]] static bool recognizes(std::string_view text);

  /// The next row that is not empty, or nothing at the end.
  std::optional<Fields> next();
  /// The next row. The end of the text is an error, about `what` is missing.
  Fields expect(const std::function<std::string()>& what);

  void read_number(Rational& value, std::string_view field) const;
  /// A whole number of at most `limit`. Errors call it `what`.
  [[nodiscard]] std::size_t count(std::string_view field, std::size_t limit,
                                  std::string_view what) const;

  /// An error at the last row that was read.
  [[nodiscard]] ReadError error(const std::string& cause) const {
    return {lines_.line_number(), cause};
  }
  [[nodiscard]] std::size_t line_number() const { return lines_.line_number(); }

  [[nodiscard]] LineReader::Place place() const { return lines_.place(); }
  /// A reader that goes on from a later place of this one.
  [[nodiscard]] TableReader at(LineReader::Place place) const {
    TableReader copy = *this;
    copy.lines_.skip_to(place);
    return copy;
  }

 private:
  LineReader lines_;
  bool comma_separates_ = true;
  bool has_points_ = false;
};

}  // namespace tacit
