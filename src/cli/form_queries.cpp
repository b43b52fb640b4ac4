#include "algebra/polynomial/terms.hpp"
#include "base/json_writer.hpp"
#include "base/output_file.hpp"
#include "base/parallel.hpp"
#include "cli/commands.hpp"
#include "cli/notes.hpp"
#include "cli/table_command.hpp"
#include "implicit/matrix/proof.hpp"
#include "output/records/describe.hpp"
#include "output/records/selection.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

#include <map>
#include <set>

namespace tacit::cli {
namespace {

/// The exact result of one patch: a form, or else one equation.
struct StoredEquation {
  std::size_t index = 0;
  std::optional<MatrixForm> form;
  Polynomial equation;

  [[nodiscard]] int sign(std::span<const Rational> point) const {
    if (form) return form->sign(point);
    Rational sum;
    for (std::size_t t = 0; t < equation.size(); ++t) {
      Rational term = equation.coefficient(t);
      for (std::size_t v = 0; v < point.size(); ++v) {
        for (Exponent e = equation.exponents(t)[v]; e > 0; --e) term *= point[v];
      }
      sum += term;
    }
    return sgn(sum);
  }
};

/// The operands of both commands, and the results that they name.
struct FormQuery {
  std::string stored;
  std::string list;
  TableFlags table;
  std::vector<StoredEquation> patches;
  std::vector<std::string> left_out;
  std::string unit;

  void parse(Flags& flags, const std::vector<Format>& offered, bool takes_equations) {
    table.columns = ColumnRequest::points();
    table.columns.is_exact = true;
    flags
        .text("RESULTS", stored,
              takes_equations ? "JSON Lines from implicitize, in either form"
                              : "JSON Lines from implicitize --form matrix")
        .required();
    table.declare(flags, "POINTS", offered);
    declare_patches(flags, list);
    flags.parse();
    if (stored == "-" && table.table == "-")
      throw ArgumentError("only one operand can be standard input");
    const RecordFile file((StoredBytes(stored)));
    for (const StoredPatch* patch : whole_patches(file, list, file.input_size(), left_out, {}))
      file.read(*patch, [&](StoredRecord record) { take(std::move(record), takes_equations); });
    for (const auto& [cause, indices] : causes_) {
      const std::string line =
          fmt::format("{}: patch {} is left out: {}", file.name(),
                      selection_text(Selection(indices.begin(), indices.end())), cause);
      // A model's planes and quadrics are no failure, as long as some patch has a form.
      if (cause == lack_of_form) {
        print_note(line + '\n');
      } else {
        left_out.push_back(line);
      }
    }
    print_notes(left_out);
    if (patches.empty()) throw InputError(file.name(), 0, "every patch is left out");
  }

 private:
  static constexpr std::string_view lack_of_form =
      "it kept its equations; for its parameters, run tacit locate on the input";
  std::map<std::string_view, std::set<std::size_t>>
      causes_;  ///< with the patches left out for each

  void take(StoredRecord record, bool takes_equations) {
    const auto leave_out = [&](std::string_view cause) { causes_[cause].insert(record.index); };
    if (record.status != Status::certified || record.domain)
      return leave_out("it has no exact result over Q");
    if (!record.form && !takes_equations) return leave_out(lack_of_form);
    const std::size_t width = record.variables.value().size();
    if (!record.form &&
        (record.equations.value().texts.size() != 1 || record.numbers || width < 2 || width > 3))
      return leave_out("it is no plane curve or surface over Q");
    record.put_axes_in_order();
    if (!patches.empty() && record.variables != table.columns.wanted)
      return leave_out("it has other coordinates than the first");
    table.columns.wanted = record.variables.value();
    if (const std::string meaning = meaning_of_parameters(record);
        !takes_equations && !meaning.empty())
      print_note(fmt::format("patch {}: {}\n", record.index, meaning));
    unit = record.unit.value_or("");
    patches.push_back(record.form ? StoredEquation{record.index, form_of(record), Polynomial()}
                                  : StoredEquation{record.index, {}, record.take_equations()[0]});
  }
};

struct PatchSign {
  std::size_t index;
  int sign;
};

ExitStatus run_sign(Flags& flags) {
  FormQuery query;
  query.parse(flags, {Format::text, Format::json, Format::csv, Format::npy}, true);
  const AnswerColumns<PatchSign> columns{
      {{"index", AnswerField::Kind::count}, member_value<&PatchSign::index>},
      {{"sign", AnswerField::Kind::count}, member_value<&PatchSign::sign>}};
  const auto answer = [&](Questions& questions) {
    std::vector<PatchSign> signs;
    for (std::size_t k = 0; k < questions.size(); ++k, signs.clear()) {
      for (const StoredEquation& patch : query.patches)
        signs.push_back({patch.index, patch.sign(questions.exact_row(k))});
      questions.answer_next<PatchSign>(columns, signs);
    }
  };
  query.table.answer_rows(query.stored, {.fields = fields_of(columns), .list = "signs"}, [&] {
    return Answerer{query.unit, answer};
  });
  return query.left_out.empty() ? success : failure;
}

bool lies_on(const MatrixForm& form, std::span<const Rational> point) {
  return matrix::may_vanish_at(form.recipe(), point) && form.sign(point) == 0;
}

/// The lines for one row of the table. Fractions are no cells of an `AnswerWriter`.
std::string places_of(const FormQuery& query, std::size_t row, std::span<const Rational> point) {
  const bool is_csv = query.table.output.format() == Format::csv;
  std::vector<std::string> lines;
  for (const StoredEquation& patch : query.patches) {
    const MatrixForm& form = patch.form.value();
    if (!lies_on(form, point)) continue;
    std::optional<std::vector<Rational>> found = form.parameters(point);
    if (found) found->resize(2);
    const auto cell = [&](std::size_t k) {
      if (!found) return std::string(query.table.wants_json() ? "null" : is_csv ? "" : "-");
      return query.table.wants_json() ? json_string((*found)[k].get_str()) : (*found)[k].get_str();
    };
    lines.push_back(
        query.table.wants_json()
            ? fmt::format(R"({{"index":{},"u":{},"v":{}}})", patch.index, cell(0), cell(1))
            : fmt::format("{1}{0}{2}{0}{3}{0}{4}{5}", is_csv ? ',' : ' ', row, patch.index, cell(0),
                          cell(1), is_csv ? "\r\n" : "\n"));
  }
  return query.table.wants_json() ? "{\"hits\":" + json_array(lines) + "}\n" : join(lines, "");
}

ExitStatus run_parameters(Flags& flags) {
  FormQuery query;
  query.parse(flags, {Format::text, Format::json, Format::csv}, false);
  const TableFlags& table = query.table;
  const std::unique_ptr<RowReader> reader = open_rows(table.table, table.columns);
  const std::string unit = table.unit_of_model(query.unit);
  const std::size_t width = table.columns.wanted.size();
  OutputFile file(table.output);
  if (!table.wants_json())
    file.write(file.format() == Format::csv ? "row,index,u,v\r\n" : "row index u v\n");
  std::size_t count = 0;
  for (Rows rows = reader->next(); !rows.places.empty(); rows = reader->next()) {
    reader->convert(rows, unit);
    std::vector<std::string> texts(rows.places.size());
    parallel_for(texts.size(), table.control(), [&](std::size_t k) {
      texts[k] = places_of(query, count + k + 1, std::span(rows.exact).subspan(k * width, width));
    });
    file.write(join(texts, ""));
    count += texts.size();
  }
  file.commit();
  print_notes(reader->notes);
  return query.left_out.empty() ? success : failure;
}

}  // namespace

const Command sign_command{"sign", "Give the exact signs of stored equations at points",
                           "  tacit implicitize patches/teapot.bpt --form matrix -o forms.jsonl\n"
                           "  echo 1 1 1 | tacit sign forms.jsonl - --patches 17",
                           run_sign};

const Command parameters_command{
    "parameters", "Give the exact parameters of points on stored matrix forms",
    "  tacit implicitize patches/teapot.bpt --form matrix -o forms.jsonl\n"
    "  echo 2 0 0.9 | tacit parameters forms.jsonl -",
    run_parameters};

}  // namespace tacit::cli
