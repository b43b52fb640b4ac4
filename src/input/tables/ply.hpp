#pragma once

#include "base/byte_source.hpp"
#include "input/tables/rows.hpp"

namespace tacit {

[[nodiscard]] bool starts_ply(std::string_view start);

/// The vertices of a PLY file, in text or in binary. Throws as `open_npy` does.
[[nodiscard]] std::unique_ptr<RowReader> open_ply(ByteSource source, const ColumnRequest& request);

}  // namespace tacit
