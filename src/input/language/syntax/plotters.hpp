#pragma once

#include "input/language/tokens/cursor.hpp"

/// The functions of other programs that take a list of coordinates.
namespace tacit {

/// Whether a word names one, such as ParametricPlot or vector.
[[nodiscard]] bool is_plotter(std::string_view word);

/// Takes an option such as Mesh -> None if it changes only the look of a plot. Throws `ReadError`
/// for any other.
void parse_plot_option(Cursor& cursor);

}  // namespace tacit
