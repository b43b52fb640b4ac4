#pragma once

#include "base/byte_source.hpp"
#include "input/tables/rows.hpp"

namespace tacit {

/// After the header, or the first row, each line is a row, an error, or one that cannot be a row.
/// Throws `InputError` and `ReadError`.
[[nodiscard]] std::unique_ptr<RowReader> open_text_rows(ByteSource bytes,
                                                        const ColumnRequest& request);

}  // namespace tacit
