#pragma once

#include "output/records/json_splitter.hpp"
#include "output/records/record.hpp"

#include <tacit/control.hpp>

namespace tacit {

/// A record that was read. One that has a result has its `variables` and its `equations` or `form`.
struct StoredRecord : Record {
  std::string file;  ///< the name for messages
  std::size_t line = 0;

  /// The polynomial that a text of the record spells. Throws `InputError`.
  [[nodiscard]] Polynomial parse(std::string_view text) const;
  /// Schema 1 has x, y and z in the order in which formulas named them. This moves each to its
  /// axis, in the variables and the box, for what takes them by their place.
  void put_axes_in_order();
  /// Parses the equations, and empties their texts. A matrix form is expanded, which throws as
  /// `MatrixForm::expand` does.
  [[nodiscard]] std::vector<Polynomial> take_equations(const Control& control = {});
};

/// The record that a value of `text` holds. Throws `InputError`.
[[nodiscard]] StoredRecord parse_record(const JsonSplitter::Value& value, const StoredBytes& text);

}  // namespace tacit
