#include "cli/table_command.hpp"

#include "base/output_file.hpp"
#include "base/parallel.hpp"
#include "base/strings.hpp"
#include "cli/notes.hpp"
#include "cli/progress.hpp"
#include "input/tables/column_units.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace tacit::cli {
namespace {

/// The rows that one call of the reader gave.
struct RowBatch {
  const Rows& rows;
  const RowReader& reader;
  std::size_t rows_before;
  const Answerer& model;

  void ask(std::size_t begin, std::size_t end, AnswerWriter& writer) const {
    const std::size_t width = rows.values.size() / rows.places.size();
    const auto part_of = [&](const auto& all) {
      return all.empty() ? std::span(all)
                         : std::span(all).subspan(begin * width, (end - begin) * width);
    };
    Questions questions(part_of(rows.values), width, rows_before + begin + 1, writer,
                        part_of(rows.exact));
    model.answer(questions);
  }

  /// The library does not say which of many rows it refuses, so they are asked again one by one.
  void blame_row(std::size_t begin, std::size_t end, AnswerWriter scratch) const {
    for (std::size_t k = begin; k < end; ++k) {
      try {
        ask(k, k + 1, scratch);
      } catch (const ArgumentError& fault) {
        throw reader.error(rows.places[k], fault.what());
      }
    }
  }

  /// In parts, each of which one thread answers and spells. The first bad row is reported.
  [[nodiscard]] std::vector<AnswerWriter> answers(const AnswerWriter& blank,
                                                  const Control& control) const {
    const std::size_t count = rows.places.size();
    const std::size_t grain = std::clamp<std::size_t>(count / 64, 1, 1024);
    std::vector<AnswerWriter> parts((count + grain - 1) / grain, blank);
    std::vector<std::optional<std::string>> faults(parts.size());
    parallel_ranges(count, grain, control, [&](std::size_t begin, std::size_t end) {
      AnswerWriter own = blank;  // neighbours in `parts` would share cache lines
      try {
        ask(begin, end, own);
      } catch (const ArgumentError& fault) {
        faults[begin / grain] = fault.what();
      }
      parts[begin / grain] = std::move(own);
    });
    for (std::size_t part = 0; part < parts.size(); ++part) {
      if (const std::optional<std::string>& fault = faults[part]) {
        blame_row(part * grain, std::min(count, (part + 1) * grain), blank);
        throw ArgumentError(*fault);
      }
    }
    return parts;
  }
};

}  // namespace

std::string TableFlags::unit_of_model(const std::string& own) const {
  if (!own.empty() && !unit.empty() && millimetres_in(own) != millimetres_in(unit))
    throw ArgumentError("--unit is for a model that names no unit, and this one is in " + own);
  return own.empty() ? unit : own;
}

void TableFlags::declare(Flags& flags, const std::string& operand,
                         const std::vector<Format>& offered) {
  flags
      .text(operand, table,
            "Rows of " + join(columns.wanted, " ") + ", as text, PLY or .npy; - is standard input")
      .required();
  flags.list("--columns", columns.chosen, "The columns to take, by names or by numbers from 1");
  flags
      .text("--unit", unit,
            "The unit of a model that names none, for a table whose header has units")
      .called("UNIT");
  OutputFlags::declare(flags, offered);
}

void TableFlags::answer_rows(const std::string& model, const AnswerShape& shape,
                             const std::function<Answerer()>& prepare) const {
  const bool is_array = output.format() == Format::npy;
  if (is_array && !output.is_file())
    throw ArgumentError("an array is written to a regular file, since its length stands in front");
  if (table == "-" && model == "-") throw ArgumentError("only one operand can be standard input");
  require_length_unit(unit);
  const std::unique_ptr<RowReader> reader = open_rows(table, columns);
  Rows rows = reader->next();
  print_notes(std::exchange(reader->notes, {}));
  const Answerer answerer = prepare();
  const std::string model_unit = unit_of_model(answerer.unit);
  reader->convert(rows, model_unit);

  OutputFile file(output);
  Progress progress("rows", quiet || output.is_standard_output());
  const AnswerWriter blank(shape, output.format());
  file.write(blank.heading(0));
  std::size_t records = 0;
  for (std::size_t count = 0; !rows.places.empty();) {
    for (const AnswerWriter& part :
         RowBatch{rows, *reader, count, answerer}.answers(blank, control())) {
      file.write(part.bytes());
      records += part.records();
    }
    progress.update(count += rows.places.size(), 0);
    rows = reader->next();
    reader->convert(rows, model_unit);
  }
  AnswerWriter summary = blank;
  if (answerer.finish) answerer.finish(summary);
  file.write(summary.bytes());
  if (is_array) file.rewrite_start(blank.heading(records + summary.records()));
  file.commit();
  progress.clear();
  print_notes(reader->notes);
}

}  // namespace tacit::cli
