#include "input/tables/binary_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

namespace tacit {
namespace {

using Field = BinaryLayout::Field;

constexpr std::size_t binary_batch_bytes = std::size_t{1} << 20;

bool is_list(const Field& field) { return field.count_size > 0; }

bool is_number(const Field& field) {
  if (is_list(field)) return false;
  if (field.type == 'f') return field.size == 4 || field.size == 8;
  return (field.type == 'i' || field.type == 'u') && std::has_single_bit(field.size) &&
         field.size <= 8;
}

double number_at(const char* bytes, const Field& field) {
  std::uint64_t word = 0;
  if (field.type == 'f' && field.size == sizeof word && !field.is_big_endian) {
    std::memcpy(&word, bytes, sizeof word);
    return std::bit_cast<double>(word);
  }
  for (std::size_t k = 0; k < field.size; ++k)
    word =
        word << 8 | static_cast<unsigned char>(bytes[field.is_big_endian ? k : field.size - 1 - k]);
  if (field.type == 'u') return static_cast<double>(word);
  const std::size_t spare = 64 - 8 * field.size;
  if (field.type == 'i')
    return static_cast<double>(static_cast<std::int64_t>(word << spare) >> spare);
  return field.size == 8 ? std::bit_cast<double>(word)
                         : std::bit_cast<float>(static_cast<std::uint32_t>(word));
}

void skip_list(ByteSource& source, const Field& list) {
  const Field count{'u', list.count_size, list.is_big_endian};
  auto left =
      list.size * static_cast<std::size_t>(number_at(take_bytes(source, count.size).data(), count));
  while (left > 0) left -= take_bytes(source, std::min(left, binary_batch_bytes)).size();
}

/// The place of each field in a record without its lists, and then the size of that.
std::vector<std::size_t> offsets_of(const std::vector<Field>& fields) {
  std::vector<std::size_t> offsets{0};
  for (const Field& field : fields)
    offsets.push_back(offsets.back() + (is_list(field) ? 0 : field.size));
  return offsets;
}

/// So many records, without their lists.
std::string take_records(ByteSource& source, const std::vector<Field>& fields, std::size_t count) {
  if (std::ranges::none_of(fields, is_list))
    return take_bytes(source, count * offsets_of(fields).back());
  std::string bytes;
  for (std::size_t k = 0; k < count; ++k) {
    for (const Field& field : fields) {
      if (is_list(field)) {
        skip_list(source, field);
      } else {
        bytes += take_bytes(source, field.size);
      }
    }
  }
  return bytes;
}

class BinaryRows : public RowReader {
 public:
  BinaryRows(ByteSource source, BinaryLayout layout, const ColumnRequest& request)
      : RowReader(source.name(), choose_columns(request, layout.fields.size(), layout.names), 0),
        source_(std::move(source)),
        layout_(std::move(layout)),
        offsets_(offsets_of(layout_.fields)) {
    for (const std::size_t place : places()) {
      if (!is_number(layout_.fields[place]))
        throw refusal(fmt::format("column {} must have integers, floats or doubles", place + 1));
    }
  }

  Rows next() override {
    const std::size_t record = offsets_.back();
    const std::size_t count = std::min(layout_.count - done_, binary_batch_bytes / record + 1);
    const std::size_t width = places().size();
    Rows rows{std::vector<double>(count * width), {}};
    std::string bytes =
        layout_.start_of_columns ? "" : take_records(source_, layout_.fields, count);
    for (std::size_t column = 0; column < width && count > 0; ++column) {
      const Field& field = layout_.fields[places()[column]];
      std::size_t at = offsets_[places()[column]];
      if (layout_.start_of_columns) {
        seek(std::exchange(at, 0) * layout_.count + done_ * field.size);
        bytes = take_bytes(source_, count * field.size);
      }
      for (std::size_t k = 0; k < count; ++k, at += layout_.start_of_columns ? field.size : record)
        rows.values[k * width + column] = number_at(&bytes[at], field);
    }
    for (std::size_t k = 0; k < rows.values.size(); ++k) {
      if (!std::isfinite(rows.values[k])) throw error(done_ + k / width, "a number is not finite");
      if (!is_exact()) continue;
      if (layout_.fields[places()[k % width]].type != 'f' && std::abs(rows.values[k]) >= 0x1p53)
        throw error(done_ + k / width, "an integer from 2^53 on is read exactly only from text");
      rows.exact.emplace_back(rows.values[k]);
    }
    while (rows.places.size() < count) rows.places.push_back(done_++);
    if (count == 0 && layout_.ends_file) require_end();
    return rows;
  }

  [[nodiscard]] InputError error(std::size_t place, const std::string& cause) const override {
    return refusal(fmt::format("row {}, at index {}: {}", place + 1, place, cause));
  }

 private:
  [[nodiscard]] InputError refusal(const std::string& cause) const {
    return {source_.name(), 0, cause};
  }

  /// From the start of the columns.
  void seek(std::size_t offset) {
    if (!source_.seek(layout_.start_of_columns.value() + offset))
      throw refusal("an array in Fortran's order cannot be read from a pipe");
  }

  void require_end() {
    if (layout_.start_of_columns) seek(offsets_.back() * layout_.count);
    if (!source_.read(1).empty()) throw refusal("the file goes on after its array");
  }

  ByteSource source_;
  BinaryLayout layout_;
  std::vector<std::size_t> offsets_;
  std::size_t done_ = 0;
};

}  // namespace

std::string take_bytes(ByteSource& source, std::size_t count) {
  std::string bytes = source.read(count);
  if (bytes.size() < count) throw InputError(source.name(), 0, "the array is cut short");
  return bytes;
}

void skip_records(ByteSource& source, const BinaryLayout& layout) {
  const std::size_t batch = binary_batch_bytes / (offsets_of(layout.fields).back() + 1) + 1;
  for (std::size_t done = 0; done < layout.count && !layout.fields.empty(); done += batch)
    take_records(source, layout.fields, std::min(batch, layout.count - done));
}

std::unique_ptr<RowReader> open_binary_rows(ByteSource source, BinaryLayout layout,
                                            const ColumnRequest& request) {
  return std::make_unique<BinaryRows>(std::move(source), std::move(layout), request);
}

}  // namespace tacit
