#pragma once

#include <tacit/control.hpp>
#include <tacit/implicitize.hpp>
#include <tacit/solid.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace tacit {

struct ExportedText {
  std::string text;
  /// A line for each patch or piece that is left out, with the reason.
  std::vector<std::string> notes;
};

/// Records as JSON Lines. A string is their text, which must outlive this. A `path` is their file,
/// of which little is in memory at a time.
struct Records {
  template <std::convertible_to<std::string_view> Text>
  Records(const Text& given) : text(given) {}  // NOLINT(google-explicit-constructor)
  // NOLINTNEXTLINE(google-explicit-constructor)
  Records(std::filesystem::path given) : file(std::move(given)) {}

  std::string_view text;
  std::filesystem::path file;
};

/// What to write for a record in matrix form. By default that is its matrix in `singular`,
/// `macaulay2`, `sympy`, `mathematica` and `numpy`, and its expansion in the other languages.
struct MatrixExport {
  bool expands = false;    ///< the expansion in any language
  bool inversion = false;  ///< the inversion formulas too
};

/// Writes records in `c`, `glsl`, `povray`, `singular`, `macaulay2`, `sympy`, `mathematica`,
/// `numpy` or `latex`. `patches` is a list such as "1,17-20", and empty selects all.
/// Throws `ArgumentError`, `Interrupted`, and `InputError`, also for a patch that lacks pieces.
[[nodiscard]] ExportedText export_records(const Records& records, std::string_view language,
                                          const std::string& patches = "",
                                          const Control& control = {}, MatrixExport matrices = {});

/// Writes a script for `python` or `singular` that proves the records of an input file again,
/// without tacit. Throws as `export_records` does.
[[nodiscard]] ExportedText export_check(const Input& input, const Records& records,
                                        std::string_view language, const std::string& patches = "",
                                        const Control& control = {});

/// The record of a result of this patch, as a line of JSON that the functions above take.
[[nodiscard]] std::string to_record(const Patch& patch, Implicitization result);
/// The field `stats` of a record.
[[nodiscard]] std::string to_record(const Statistics& stats);

/// f for LaTeX's mathematics, with a name for each variable. No name can become a command, but for
/// those of Greek letters, and sqrt2 and cbrt2 if the last is a number.
[[nodiscard]] std::string to_latex(const Polynomial& f, std::span<const std::string> names,
                                   bool is_last_a_number = false);

/// Writes a solid in `c` or `glsl`, or as the geometry.xml of `openmc`. Throws `ArgumentError`, and
/// `Error` if the language cannot hold it. `unit`, such as "mm", is for `openmc`, and is needed if
/// the model names none. The control's `progress` counts thousandths.
[[nodiscard]] std::string export_solid(const Solid& solid, std::string_view language,
                                       std::string_view unit = {}, const Control& control = {});

}  // namespace tacit
