#pragma once

#include <tacit/control.hpp>
#include <tacit/solid.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace tacit {

/// Later releases may add members.
struct ExportedText {
  std::string text;
  /// A line for each patch that is left out, with the reason.
  std::vector<std::string> notes;
};

/// Writes records, as JSON Lines, in `c`, `glsl`, `povray`, `singular`, `macaulay2`, `sympy`,
/// `mathematica` or `latex`. `patches` is a list such as "1,17-20", and empty selects all.
/// Throws `ArgumentError`, `InputError` and `Interrupted`.
[[nodiscard]] ExportedText export_records(std::string_view records, std::string_view language,
                                          const std::string& patches = "",
                                          const Control& control = {});

/// Writes a script for `python` or `singular` that proves the records of an input file again,
/// without tacit. Throws as `export_records` does.
[[nodiscard]] ExportedText export_check(const std::filesystem::path& input,
                                        std::string_view records, std::string_view language,
                                        const std::string& patches = "",
                                        const Control& control = {});

/// Writes a solid in `c` or `glsl`, or as the geometry.xml of `openmc`. Throws `ArgumentError`, and
/// `Error` if the language cannot hold it.
[[nodiscard]] std::string export_solid(const Solid& solid, std::string_view language);

}  // namespace tacit
