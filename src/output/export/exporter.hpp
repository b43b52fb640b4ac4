#pragma once

#include "base/destination.hpp"
#include "base/rope.hpp"
#include "output/records/record_parser.hpp"

#include <tacit/export.hpp>
#include <tacit/matrix.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace tacit {

/// The equations of one record, ready to be written.
struct Subject {
  const Record& record;
  std::vector<Polynomial> equations;
  /// Letters and digits that name the patch, or the piece: patch7, patch7piece2.
  std::string label;
  /// For a matrix form, each with what its name has after the label. The form's own is first, and
  /// `equations` has only the plane of a curve in space.
  std::vector<std::pair<std::string, LinearMatrix>> matrices = {};
};

/// As `Subject::label`.
[[nodiscard]] std::string label_of(const Record& record);

/// How to write results in one language.
struct Language {
  std::string_view name;
  Format format;
  std::string_view comment_open;
  std::string_view comment_close;
  std::string_view preamble;
  /// Throws `Error` with the reason if the language cannot hold the subject.
  std::string (*write)(const Subject&, const Language&);

  /// Whether it takes an irrational number as its value. Otherwise its polynomial joins the
  /// equations.
  bool is_numeric = false;
  /// Whether `write` takes matrices. Otherwise a matrix form is expanded.
  bool has_matrices = false;

  /// A comment line. Any character that could end it or mean something is written as %XX.
  [[nodiscard]] std::string comment(std::string_view text) const;
};

/// Throws `ArgumentError` if there is no language of that name.
[[nodiscard]] const Language& find_language(std::string_view name);

/// The format of a language, of a check in `python`, or of `openmc`. Throws `ArgumentError`.
[[nodiscard]] Format export_format(std::string_view name);

/// A comment that describes a record with a result, then its equations. Throws as `Language::write`
/// does.
[[nodiscard]] Rope export_record(StoredRecord& record, const Language& language,
                                 MatrixExport wanted, const Control& control);

}  // namespace tacit
