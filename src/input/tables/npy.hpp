#pragma once

#include "base/byte_source.hpp"
#include "input/tables/rows.hpp"

#include <span>
#include <string_view>

/// NumPy's .npy format.
namespace tacit {

constexpr std::string_view npy_signature = "\x93NUMPY";

/// For an array of rows or of structures, with integers or floats in either byte order. Throws
/// `InputError`, `ReadError`, and `ArgumentError` if the columns are in doubt.
[[nodiscard]] std::unique_ptr<RowReader> open_npy(ByteSource source, const ColumnRequest& request);

/// The start of a file, whose length depends only on `type`. That is NumPy's, such as "<f8", or a
/// list of fields.
[[nodiscard]] std::string npy_header(std::string_view type, std::span<const std::size_t> shape,
                                     bool is_first_index_fastest = false);

/// Numbers as such a file holds them.
template <class Number>
[[nodiscard]] std::string_view raw_bytes(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

}  // namespace tacit
