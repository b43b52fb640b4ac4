#pragma once

#include "base/byte_source.hpp"
#include "input/tables/rows.hpp"

#include <optional>

namespace tacit {

/// Records as a file's header describes them.
struct BinaryLayout {
  struct Field {
    char type = 'f';  ///< NumPy's letter. Only f, i and u are numbers.
    std::size_t size = 0;
    bool is_big_endian = false;
    /// For a list of such items, the size of the count that stands in front of them.
    std::size_t count_size = 0;
  };
  std::vector<Field> fields;
  std::vector<std::string> names;  ///< of each field, or none
  std::size_t count = 0;
  /// Where the data start, if all of one field come before the next field.
  std::optional<std::size_t> start_of_columns = std::nullopt;
  bool ends_file = true;
};

/// Just so many bytes. Throws `InputError`.
[[nodiscard]] std::string take_bytes(ByteSource& source, std::size_t count);

/// Moves past all the records of a layout. Throws `InputError`.
void skip_records(ByteSource& source, const BinaryLayout& layout);

/// The source is at the first record. Throws `ArgumentError` if the columns are in doubt.
[[nodiscard]] std::unique_ptr<RowReader> open_binary_rows(ByteSource source, BinaryLayout layout,
                                                          const ColumnRequest& request);

}  // namespace tacit
