#include "input/tables/column_units.hpp"

#include "base/strings.hpp"
#include "geometry/surfaces/units.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <array>
#include <utility>

namespace tacit {
namespace {

/// What may stand between the words of a name. R turns brackets into points.
constexpr std::string_view name_joints = " _./,-\n";

/// Names in the singular and in American spelling, beside the symbols of `length_units`.
constexpr auto spelled_lengths = std::to_array<std::pair<std::string_view, double>>({
    {"å Å Å angstrom", 1e-7},
    {"nm nanometer", 1e-6},
    {"µm μm micron micrometer", 1e-3},
    {"millimeter", 1},
    {"centimeter", 10},
    {"dm decimeter", 100},
    {"meter", 1e3},
    {"kilometer", 1e6},
    {"inch inche", 25.4},
    {"foot feet", 304.8},
    {"yd yard", 914.4},
});

std::string_view without_joints(std::string_view text) {
  return text.substr(0, text.find_last_not_of(name_joints) + 1);
}

/// As in pos[0].
bool has_index(std::string_view name, std::size_t bracket) {
  return bracket > 0 && name[bracket - 1] != ' ' && name.size() > bracket + 2 &&
         is_digits(name.substr(bracket + 1, name.size() - bracket - 2));
}

/// A µ that was not saved as UTF-8 must not pass for no unit at all.
bool is_unit_word(std::string_view word) {
  return word == "\uFFFDm" || (!word.empty() && !is_digit(word[0]) && millimetres_in(word) > 0);
}

double size_of_unit(const ColumnName& column) {
  const double size = millimetres_in(column.unit);
  if (column.unit.empty())
    throw ArgumentError(quote(column.written) + " has no unit, but another coordinate has one");
  if (size == 0) {
    throw ArgumentError("the unit " + quote(column.unit) + " of " + quote(column.written) +
                        " is no known unit of length; write one such as mm, or none");
  }
  if (lower_case(column.written).ends_with("_in")) {
    throw ArgumentError(quote(column.written) +
                        " may or may not be in inches; end the name with [in], or without _in");
  }
  return size;
}

}  // namespace

ColumnName::ColumnName(std::string_view name) : written(name) {
  const std::size_t bracket = name.find_first_of("([{");
  if (bracket < name.size() && !has_index(name, bracket)) {
    unit = unit_in_cell(name.substr(bracket));
    quantity = lower_case(without_joints(name.substr(0, bracket)));
    return;
  }
  quantity = lower_case(name);
  const std::size_t axis = quantity.find_last_of("xyz");
  if (axis < name.size() && is_listed(quantity.substr(axis + 1), "nm um mm cm km")) {
    unit = name.substr(axis + 1);
    quantity.resize(axis + 1);
  }
  // The last word may be any unit. Before that, "in" and "m" are more often something else.
  bool is_last = true;
  for (std::string_view rest = without_joints(name); !rest.empty() && unit.empty();
       is_last = false) {
    const std::string_view word = rest.substr(rest.find_last_of(name_joints) + 1);
    rest = without_joints(rest.substr(0, rest.size() - word.size()));
    if (!is_unit_word(word) || (is_last ? rest.empty() : is_among(word, "in m"))) continue;
    unit = word;
    if (is_last)
      quantity = lower_case(rest.substr(0, rest.size() - (rest.ends_with(" in") ? 3 : 0)));
  }
}

double millimetres_in(std::string_view unit) {
  std::string name = lower_case(unit);
  if (name.size() > 3 && name.ends_with('s')) name.pop_back();
  if (name.ends_with("metre")) name.replace(name.size() - 2, 2, "er");
  for (const auto& [names, size] : spelled_lengths) {
    if (is_listed(name, names)) return size;
  }
  // A model with an unusual unit calls it so many mm.
  const bool is_multiple =
      name.ends_with(" mm") && name.find_first_not_of("0123456789.") == name.size() - 3;
  const bool is_symbol =
      std::ranges::any_of(length_units, [&](auto& own) { return own.first == name; });
  return is_multiple || is_symbol ? unit_size(name) : 0;
}

std::string_view unit_in_cell(std::string_view cell) {
  if (cell.size() > 1 && cell.find_first_of("([{") == 0 &&
      cell.find_first_of(")]}") == cell.size() - 1)
    cell = trim(cell.substr(1, cell.size() - 2));
  return cell.starts_with("in ") ? cell.substr(3) : cell;
}

std::vector<double> unit_sizes(std::span<const ColumnName> columns) {
  const auto position = columns.first(std::min<std::size_t>(columns.size(), 3));
  for (const ColumnName& column : columns.subspan(position.size())) {
    if (lower_case(column.unit) != lower_case(columns[3].unit) ||
        is_among(column.unit, "deg degrees rad °")) {
      throw ArgumentError("a direction needs three components in one unit, but " +
                          quote(column.written) + " has " +
                          (column.unit.empty() ? "none" : quote(column.unit)));
    }
  }
  if (std::ranges::all_of(position, &std::string::empty, &ColumnName::unit)) return {};
  std::vector<double> sizes(position.size());
  std::ranges::transform(position, sizes.begin(), size_of_unit);
  return sizes;
}

}  // namespace tacit
