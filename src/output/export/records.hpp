#pragma once

#include "base/rope.hpp"
#include "output/export/exporter.hpp"
#include "output/records/reader.hpp"

#include <tacit/control.hpp>
#include <tacit/export.hpp>

#include <functional>

namespace tacit {

using TextSink = std::function<void(std::string_view)>;

/// How a file of records is turned into a text.
struct RecordSpelling {
  std::string_view heading;
  /// Throws `Error` with the reason if the record must be left out. Several threads call it at
  /// once.
  std::function<Rope(StoredRecord&)> of_result;
  /// What stands in the place of such a record.
  std::function<std::string(const Record&, const std::string& cause)> of_omission;
  std::string_view ending;
  /// Sees each record that was written, in order. It may be empty.
  std::function<void(const Record&)> on_written = {};
};

[[nodiscard]] StoredBytes bytes_of(const Records& records);

/// "patch 7", or "patch 7, piece 2".
[[nodiscard]] std::string title_of(const Record& record);

/// Writes the patches that a list selects, of an input with `count` patches, in order. Returns a
/// line for each that is left out. Throws as `whole_patches` does, before it writes anything.
std::vector<std::string> write_records(const RecordFile& file, const std::string& list,
                                       std::size_t count, const RecordSpelling& spelling,
                                       const TextSink& write, const Control& control);

/// That, as the equations in a language.
std::vector<std::string> export_patches(const RecordFile& file, const std::string& list,
                                        const Language& language, const TextSink& write,
                                        const Control& control, MatrixExport matrices = {});

}  // namespace tacit
