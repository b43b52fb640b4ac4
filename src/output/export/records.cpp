#include "output/export/records.hpp"

#include "base/parallel.hpp"
#include "output/export/openmc.hpp"
#include "output/export/piece_table.hpp"
#include "output/export/solid_code.hpp"
#include "output/records/selection.hpp"

#include <tacit/errors.hpp>
#include <tacit/export.hpp>
#include <tacit/unit.hpp>

#include <fmt/core.h>

namespace tacit {
namespace {

/// Turns records into text in parallel, a few megabytes at a time, and writes that in order.
class RecordBatches {
 public:
  RecordBatches(const RecordSpelling& spelling, const TextSink& write, const Control& control)
      : spelling_(spelling), write_(write), control_(control) {}

  void add(StoredRecord record) {
    constexpr std::size_t most_bytes = 2 << 20;
    bytes_ += sizeof record;
    if (record.equations) {
      for (const std::string& text : record.equations->texts) bytes_ += text.size();
    }
    if (record.rows) bytes_ += 256 * record.rows->size() * record.rows->size();  // for its entries
    records_.push_back(std::move(record));
    if (bytes_ >= most_bytes) flush();
  }

  void flush() {
    std::vector<Rope> texts(records_.size());
    std::vector<std::string> notes(records_.size());
    parallel_for(records_.size(), control_,
                 [&](std::size_t i) { texts[i] = text_of(records_[i], notes[i]); });
    for (std::size_t i = 0; i < texts.size(); ++i) {
      for (const std::string& part : texts[i].parts()) write_(part);
      if (notes[i].empty() && spelling_.on_written) spelling_.on_written(records_[i]);
      if (!notes[i].empty()) left_out.push_back(std::move(notes[i]));
    }
    records_.clear();
    bytes_ = 0;
  }

  std::vector<std::string> left_out;

 private:
  Rope text_of(StoredRecord& record, std::string& note) const {
    try {
      if (!record.has_result()) {
        throw Error(fmt::format("{}: {}", to_string(record.status),
                                record.reason.value_or("it has no exact equation")));
      }
      return spelling_.of_result(record);
    } catch (const InputError&) {
      throw;
    } catch (const Error& error) {
      checkpoint(control_);
      const std::string cause = fmt::format("{} is left out: {}", title_of(record), error.what());
      note = fmt::format("{}:{}: {}", record.file, record.line, cause);
      return spelling_.of_omission(record, cause);
    }
  }

  const RecordSpelling& spelling_;
  const TextSink& write_;
  const Control& control_;
  std::vector<StoredRecord> records_;
  std::size_t bytes_ = 0;
};

}  // namespace

std::string title_of(const Record& record) {
  return fmt::format("patch {}", record.index) +
         (record.domain ? fmt::format(", piece {}", record.piece.value_or(1)) : "");
}

std::vector<std::string> write_records(const RecordFile& file, const std::string& list,
                                       std::size_t count, const RecordSpelling& spelling,
                                       const TextSink& write, const Control& control) {
  RecordBatches batches(spelling, write, control);
  const std::vector<const StoredPatch*> patches =
      whole_patches(file, list, count, batches.left_out, control);
  write(spelling.heading);
  for (const StoredPatch* patch : patches)
    file.read(*patch, [&](StoredRecord record) { batches.add(std::move(record)); });
  batches.flush();
  write(spelling.ending);
  return std::move(batches.left_out);
}

std::vector<std::string> export_patches(const RecordFile& file, const std::string& list,
                                        const Language& language, const TextSink& write,
                                        const Control& control, MatrixExport matrices) {
  if (matrices.inversion && (matrices.expands || !language.has_matrices))
    throw ArgumentError("the inversion formulas are matrices, so they go only with a matrix");
  PieceTable table;
  const RecordSpelling spelling{
      language.preamble,
      [&](StoredRecord& record) { return export_record(record, language, matrices, control); },
      [&](const Record&, const std::string& cause) { return '\n' + language.comment(cause); }, "",
      [&](const Record& record) {
        if (language.format == Format::c) table.add(record);
      }};
  std::vector<std::string> left_out =
      write_records(file, list, file.input_size(), spelling, write, control);
  write(std::move(table).text());
  return left_out;
}

StoredBytes bytes_of(const Records& records) {
  return records.file.empty() ? StoredBytes(std::string(records.text), "<records>")
                              : StoredBytes(records.file);
}

ExportedText export_records(const Records& records, std::string_view language,
                            const std::string& patches, const Control& control,
                            MatrixExport matrices) {
  ExportedText result;
  result.notes = export_patches(
      RecordFile(bytes_of(records)), patches, find_language(language),
      [&](std::string_view text) { result.text += text; }, control, matrices);
  return result;
}

std::string export_solid(const Solid& solid, std::string_view language, std::string_view unit,
                         const Control& control) {
  if (language == "openmc") return solid_in_openmc(with_unit(solid, unit), control);
  if (!unit.empty()) throw ArgumentError("a unit is only for --to openmc");
  if (language == "c") return solid_in_c(solid, control);
  if (language == "glsl") return solid_in_glsl(solid, control);
  throw ArgumentError(
      "a solid is exported whole, and only with --to c or --to glsl, or --to openmc");
}

}  // namespace tacit
