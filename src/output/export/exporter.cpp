#include "output/export/exporter.hpp"

#include "algebra/polynomial/measures.hpp"
#include "algebra/polynomial/operations.hpp"
#include "base/strings.hpp"
#include "output/export/numeric_code.hpp"
#include "output/export/symbolic_code.hpp"
#include "output/records/describe.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace tacit {
namespace {

void add_matrices(Subject& subject, const MatrixForm& form, bool with_inversion) {
  if (!form.recipe().plane.empty()) subject.equations.push_back(plane_equation(form.recipe()));
  subject.matrices.emplace_back("", form.entries());
  if (!with_inversion) return;
  for (std::string name = "u"; Inversion & formula : form.inversion()) {
    subject.matrices.emplace_back(name + "top", std::move(formula.numerator));
    subject.matrices.emplace_back(name + "bottom", std::move(formula.denominator));
    name = "v";
  }
}

}  // namespace

std::string Language::comment(std::string_view text) const {
  std::string line(comment_open);
  for (const char c : text) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    const bool is_plain = is_letter || is_digit(c) ||
                          std::string_view(" .,:_+-=#[]").find(c) != std::string_view::npos;
    line += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return (line += comment_close) += '\n';
}

const Language& find_language(std::string_view name) {
  static const std::array<Language, 9> languages{{
      {"c", Format::c, "/* ", " */", c_preamble, write_c, true},
      {"glsl", Format::glsl, "// ", "", glsl_preamble, write_glsl, true},
      {"povray", Format::povray, "// ", "", povray_preamble, write_povray, true},
      {"latex", Format::latex, "% ", "", "% Written by tacit: the equations of each patch.\n",
       write_latex},
      {"singular", Format::singular, "// ", "",
       "// Written by tacit: a ring and an ideal for each patch.\n", write_singular, false, true},
      {"macaulay2", Format::macaulay2, "-- ", "",
       "-- Written by tacit: a ring and an ideal for each patch.\n", write_macaulay2, false, true},
      {"sympy", Format::python, "# ", "",
       "# Written by tacit: a list of polynomials for each patch.\nfrom sympy import Poly, "
       "symbols\n",
       write_sympy, false, true},
      {"mathematica", Format::mathematica, "(* ", " *)",
       "(* Written by tacit: a list of polynomials for each patch. *)\n", write_mathematica, false,
       true},
      {"numpy", Format::python, "# ", "", numpy_preamble, write_numpy, false, true},
  }};
  const auto* found = std::ranges::find(languages, name, &Language::name);
  if (found == languages.end()) {
    throw ArgumentError("--to: " + quote(name) + " is not one of " +
                        join(languages, ", ", &Language::name));
  }
  return *found;
}

Format export_format(std::string_view name) {
  if (name == "python") return Format::python;
  return name == "openmc" ? Format::xml : find_language(name).format;
}

std::string label_of(const Record& record) {
  return fmt::format("patch{}", record.index) +
         (record.domain ? fmt::format("piece{}", record.piece.value_or(1)) : "");
}

Rope export_record(StoredRecord& record, const Language& language, MatrixExport wanted,
                   const Control& control) {
  if (language.is_numeric) record.put_axes_in_order();
  Subject subject{record, {}, label_of(record)};
  std::uint64_t degree = 0;
  if (record.form && language.has_matrices && !wanted.expands) {
    const MatrixForm form = form_of(record);
    add_matrices(subject, form, wanted.inversion);
    degree = form.degree();
  } else {
    subject.equations = record.take_equations(control);
    degree = Measures(subject.equations).degree;
  }
  std::string description = fmt::format("Patch {}", record.index);
  if (record.domain) {
    description += fmt::format(", piece {} of {}, within {}", record.piece.value_or(1),
                               record.pieces.value_or(1), record.distance_bound.value());
  }
  if (record.name && !record.name->empty()) description += ", named " + *record.name;
  description += fmt::format(": degree {} in {}, {}.", degree, join(record.variables.value(), ", "),
                             to_string(record.status));
  if (!subject.matrices.empty()) {
    description += record.symmetries ? fmt::format(" Its power {} is the determinant.",
                                                   record.symmetries->size() + 1)
                                     : " The equation is the determinant.";
  }
  if (const std::string meaning = meaning_of_parameters(record);
      wanted.inversion && !meaning.empty())
    description += " Here " + meaning + '.';
  if (record.numbers) {
    const Record::Number& number = record.numbers->front();
    description += fmt::format(" {} is about {}.", number.name, number.value);
    if (language.is_numeric) {
      for (Polynomial& f : subject.equations) f = with_last_at(f, number.value);
      record.variables.value().pop_back();
    } else {
      subject.equations.push_back(record.parse(number.polynomial));
    }
  }
  Rope text = '\n' + language.comment(description);
  text += language.write(subject, language);
  return text;
}

}  // namespace tacit
