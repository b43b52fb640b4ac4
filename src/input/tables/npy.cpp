#include "input/tables/npy.hpp"

#include "algebra/arithmetic/decimal.hpp"
#include "base/strings.hpp"
#include "base/text.hpp"
#include "input/tables/binary_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace tacit {
namespace {

constexpr std::size_t most_npy_columns = 4096;
constexpr std::size_t most_npy_row_bytes = std::size_t{1} << 26;

/// The header of a file, which is a dictionary in Python's notation.
class NpyHeader {
 public:
  explicit NpyHeader(ByteSource& source) {
    const char version = take_bytes(source, 8)[6];
    const std::size_t length_size = version == 1 ? 2 : 4;
    std::uint32_t length = 0;
    std::memcpy(&length, take_bytes(source, length_size).data(), length_size);
    if (length > 1 << 20) throw ReadError("the header of the array is too long");
    text_ = as_utf8(take_bytes(source, length), version < 3 ? "ISO-8859-1" : "UTF-8");
    start_ = 8 + length_size + length;
  }

  [[nodiscard]] BinaryLayout layout() {
    BinaryLayout layout;
    go_to("shape");
    const std::vector<std::size_t> sides = shape();
    go_to("descr");
    const bool is_structured = rest_.starts_with('[');
    if (sides.size() > (is_structured ? 1 : 2) || (sides.empty() && !is_structured))
      throw ReadError(fmt::format("the array has the shape ({}), and must be a list of rows",
                                  fmt::join(sides, ", ")));
    layout.count = sides.size() == (is_structured ? 1 : 2) ? sides[0] : 1;
    if (is_structured) {
      add_structure(layout, "", 0);
    } else if (sides.back() <= most_npy_columns) {
      layout.fields.assign(sides.back(), scalar());
    } else {
      throw ReadError(fmt::format("a row has more columns than the limit of {}", most_npy_columns));
    }
    static_cast<void>(size_of(layout));
    go_to("fortran_order");
    if (!is_structured && rest_.starts_with("True")) layout.start_of_columns = start_;
    return layout;
  }

 private:
  static ReadError damage() { return ReadError("the header of the array is damaged"); }

  void go_to(const std::string& key) {
    const std::size_t at = text_.rfind('\'' + key + "':");
    if (at == std::string::npos) throw ReadError("the header of the array has no " + quote(key));
    rest_ = trim(std::string_view(text_).substr(at + key.size() + 3));
  }

  /// Commas count as blanks.
  bool accept(char mark) {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(", ")));
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view up_to(char mark) {
    const std::size_t end = rest_.find(mark);
    if (end == std::string_view::npos) throw damage();
    return std::exchange(rest_, rest_.substr(end + 1)).substr(0, end);
  }

  /// With its escapes as they stand.
  std::string_view string() {
    const char mark = accept('"') ? '"' : '\'';
    if (mark != '"' && !accept(mark)) throw damage();
    std::size_t end = 0;
    while (end < rest_.size() && rest_[end] != mark) end += rest_[end] == '\\' ? 2U : 1U;
    if (end >= rest_.size()) throw damage();
    return std::exchange(rest_, rest_.substr(end + 1)).substr(0, end);
  }

  /// A field with a title has a pair of the two.
  std::string field_name() {
    if (!accept('(')) return std::string(string());
    static_cast<void>(string());
    const std::string_view name = string();
    if (!accept(')')) throw damage();
    return std::string(name);
  }

  std::vector<std::size_t> shape() {
    if (!accept('(')) throw damage();
    std::vector<std::size_t> sides;
    for (const std::string_view side : split(up_to(')'), ',')) {
      if (trim(side).empty()) continue;
      const std::optional<std::size_t> count = parse_count(trim(side), std::size_t{1} << 40);
      if (!count) throw damage();
      sides.push_back(*count);
    }
    return sides;
  }

  /// Such as <f8, |S5 or <M8[ns].
  BinaryLayout::Field scalar() {
    const std::string_view type = string();
    const auto size = type.size() < 3
                          ? std::nullopt
                          : parse_count(type.substr(2, type.find('[') - 2), most_npy_row_bytes);
    if (!size)
      throw ReadError(
          type == "|O"
              ? "the array has Python objects, so NumPy has pickled all of it; save it without them"
              : "the array has the type " + quote(type) + ", and must have integers or floats");
    return {type[1], *size * (type[1] == 'U' ? 4 : 1), type[0] == '>'};
  }

  [[nodiscard]] static std::size_t size_of(const BinaryLayout& layout,
                                           std::span<const std::size_t> sides = {}) {
    std::size_t size = 0;
    for (const BinaryLayout::Field& field : layout.fields) size += field.size;
    for (const std::size_t side : sides)
      size = std::min(size, most_npy_row_bytes + 1) * std::min(side, most_npy_row_bytes + 1);
    if (size > most_npy_row_bytes) throw ReadError("a row is larger than the limit of 64 MiB");
    return size;
  }

  /// A list of numbers makes the columns name[0], name[1], ..., and a structure name.x, name.y, ...
  /// Anything else with a shape is one column, which is no number.
  void add_field(BinaryLayout& layout, const std::string& prefix, int depth) {
    const std::string name = prefix + field_name();
    BinaryLayout own;
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(", ")));
    const bool is_structure = rest_.starts_with('[');
    if (is_structure) {
      add_structure(own, name + '.', depth + 1);
    } else {
      own = {.fields = {scalar()}, .names = {name}};
    }
    const bool has_shape = !accept(')');
    const std::vector<std::size_t> sides = has_shape ? shape() : std::vector<std::size_t>();
    if (has_shape && !accept(')')) throw damage();
    if (!is_structure && sides.size() == 1 && columns_ + sides[0] <= most_npy_columns) {
      columns_ += sides[0];
      own = {.fields = std::vector(sides[0], own.fields[0]), .names = {}};
      for (std::size_t k = 0; k < sides[0]; ++k)
        own.names.push_back(fmt::format("{}[{}]", name, k));
    } else if (has_shape) {
      own = {.fields = {{'V', size_of(own, sides)}}, .names = {name}};
    }
    layout.fields.insert(layout.fields.end(), own.fields.begin(), own.fields.end());
    layout.names.insert(layout.names.end(), own.names.begin(), own.names.end());
  }

  void add_structure(BinaryLayout& layout, const std::string& prefix, int depth) {
    constexpr int most_depth = 32;
    constexpr std::size_t most_prefix = 1024;
    if (!accept('[') || depth > most_depth || prefix.size() > most_prefix) throw damage();
    while (accept('(')) add_field(layout, prefix, depth);
    if (!accept(']')) throw damage();
  }

  std::string text_;
  std::string_view rest_;
  std::size_t start_ = 0;
  std::size_t columns_ = 0;  ///< that lists have made
};

}  // namespace

std::unique_ptr<RowReader> open_npy(ByteSource source, const ColumnRequest& request) {
  BinaryLayout layout = NpyHeader(source).layout();
  return open_binary_rows(std::move(source), std::move(layout), request);
}

std::string npy_header(std::string_view type, std::span<const std::size_t> shape,
                       bool is_first_index_fastest) {
  constexpr std::size_t alignment = 64;
  constexpr std::size_t room_for_the_rest = 117;
  const bool is_structure = type.starts_with('[');
  const std::string entries = fmt::format(
      "{{'descr': {0}{1}{0}, 'fortran_order': {2}, 'shape': ({3},), }}", is_structure ? "" : "'",
      type, is_first_index_fastest ? "True" : "False", fmt::join(shape, ", "));
  const std::size_t more = is_structure ? (type.size() / alignment + 1) * alignment : 0;
  const std::size_t length = room_for_the_rest + more + 1;
  return std::string(npy_signature) +
         std::string{1, 0, static_cast<char>(length & 0xff), static_cast<char>(length >> 8)} +
         fmt::format("{:<{}}\n", entries, length - 1);
}

}  // namespace tacit
