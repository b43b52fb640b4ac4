#include "cli/answers.hpp"

#include "base/strings.hpp"
#include "input/tables/npy.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>

namespace tacit::cli {
namespace {

using FieldKind = AnswerField::Kind;

/// With no precision, the shortest decimal that reads back as the same number. A zero has no
/// sign.
template <class Number, class... Precision>
void append_number(std::string& text, Number number, Precision... precision) {
  const std::size_t start = text.size();
  std::array<char, 32> digits;  // NOLINT(*-member-init): only what is written is read
  char* const first = digits.data();
  if constexpr (sizeof...(precision) == 0) {
    text.append(first, fmt::format_to(first, FMT_COMPILE("{}"), number));
  } else {
    text.append(first, std::to_chars(first, first + digits.size(), number, precision...).ptr);
  }
  const bool is_signed_zero =
      text[start] == '-' && text.find_first_not_of("0.", start + 1) == std::string::npos;
  if (is_signed_zero) text.erase(start, 1);
}

void append_exactly(std::string& text, double number, FieldKind kind) {
  if (kind == FieldKind::count) return append_number(text, static_cast<std::int64_t>(number));
  append_number(text, number);
}

template <class Number>
void append_binary(std::string& bytes, Number number) {
  bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

std::string_view array_type(FieldKind kind) {
  if (kind == FieldKind::side) return "|b1";
  return kind == FieldKind::count ? "<i4" : "<f8";
}

std::string array_type(const AnswerShape& shape) {
  std::vector<std::string> types;
  if (!shape.list.empty()) types.emplace_back("('row', '<i8')");
  for (const AnswerField& field : shape.fields) {
    if (field.name == shape.array_field) return std::string(array_type(field.kind));
    types.push_back(fmt::format("('{}', '{}'{})", field.name, array_type(field.kind),
                                field.size() > 1 ? ", (3,)" : ""));
  }
  return '[' + join(types, ", ") + ']';
}

}  // namespace

AnswerWriter::AnswerWriter(const AnswerShape& shape, Format format)
    : shape_(&shape), format_(format), end_in_array_(shape.fields.size()) {
  const auto only = std::ranges::find(shape.fields, shape.array_field, &AnswerField::name);
  if (only == shape.fields.end()) return;
  first_in_array_ = static_cast<std::size_t>(only - shape.fields.begin());
  end_in_array_ = first_in_array_ + 1;
}

bool AnswerWriter::numbers_rows() const {
  return !shape_->list.empty() && !(format_ == Format::text && shape_->has_line_for_list);
}

std::string AnswerWriter::heading(std::size_t records) const {
  if (format_ == Format::json) return "";
  if (format_ == Format::npy) return npy_header(array_type(*shape_), {&records, 1});
  std::vector<std::string_view> names;
  if (numbers_rows()) names.emplace_back("row");
  if (shape_->repeats_point) names.insert(names.end(), {"x", "y", "z"});
  for (const AnswerField& field : shape_->fields) {
    if (field.headings.empty()) names.push_back(field.name);
    names.insert(names.end(), field.headings.begin(), field.headings.end());
  }
  if (format_ == Format::csv) return join(names, ",") + "\r\n";
  return join(names, " ") + (shape_->has_line_for_list ? "; ...\n" : "\n");
}

/// No cell holds a user's text, so none needs quotation marks, or could be a spreadsheet's formula.
void AnswerWriter::add_cells(std::span<const AnswerValue> answer) {
  constexpr int direction_places = 6;
  const bool is_csv = format_ == Format::csv;
  for (std::size_t k = 0; k < answer.size(); ++k) {
    const AnswerField& field = shape_->fields[k];
    for (const double number : std::span(answer[k].numbers).first(field.size())) {
      if (field.kind == FieldKind::side) {
        bytes_ += number != 0 ? "inside" : "outside";
      } else if (is_csv || field.kind == FieldKind::count) {
        append_exactly(bytes_, number, field.kind);
      } else if (field.kind == FieldKind::direction) {
        append_number(bytes_, number, std::chars_format::fixed, direction_places);
      } else {
        append_number(bytes_, number, std::chars_format::general, shape_->digits);
      }
      bytes_ += is_csv ? ',' : ' ';
    }
  }
  bytes_.pop_back();
}

void AnswerWriter::add_line(std::size_t number, std::span<const double> row,
                            std::span<const AnswerValue> answer) {
  const char separator = format_ == Format::csv ? ',' : ' ';
  if (numbers_rows()) {
    append_number(bytes_, number);
    bytes_ += separator;
  }
  for (const double coordinate : row.first(shape_->repeats_point ? 3 : 0)) {
    append_number(bytes_, coordinate);
    bytes_ += separator;
  }
  add_cells(answer);
  if (format_ == Format::csv) bytes_ += '\r';
  bytes_ += '\n';
}

void AnswerWriter::add_object(std::span<const AnswerValue> answer) {
  char mark = '{';
  for (std::size_t k = 0; k < answer.size(); ++k) {
    const AnswerField& field = shape_->fields[k];
    const auto& [numbers, in_json] = answer[k];
    if (in_json == AnswerValue::InJson::nothing) continue;
    bytes_ += std::exchange(mark, ',');
    bytes_ += '"';
    bytes_ += field.name;
    bytes_ += "\":";
    if (in_json == AnswerValue::InJson::null) {
      bytes_ += "null";
    } else if (field.kind == FieldKind::side) {
      bytes_ += numbers[0] != 0 ? "true" : "false";
    } else if (field.size() == 1) {
      append_exactly(bytes_, numbers[0], field.kind);
    } else {
      for (const double& number : numbers) {
        bytes_ += &number == numbers.data() ? '[' : ',';
        append_number(bytes_, number);
      }
      bytes_ += ']';
    }
  }
  bytes_ += '}';
}

void AnswerWriter::add_binary(std::size_t number, std::span<const AnswerValue> answer) {
  if (numbers_rows()) append_binary(bytes_, static_cast<std::int64_t>(number));
  for (std::size_t k = first_in_array_; k < end_in_array_; ++k) {
    const AnswerField& field = shape_->fields[k];
    for (const double value : std::span(answer[k].numbers).first(field.size())) {
      if (field.kind == FieldKind::side) {
        append_binary(bytes_, value != 0);
      } else if (field.kind == FieldKind::count) {
        append_binary(bytes_, static_cast<std::int32_t>(value));
      } else {
        append_binary(bytes_, value);
      }
    }
  }
}

void AnswerWriter::add(std::size_t number, std::span<const double> row,
                       std::span<const AnswerValue> values) {
  const bool is_json = format_ == Format::json;
  const bool is_json_list = is_json && !shape_->list.empty();
  const bool is_text_list = format_ == Format::text && shape_->has_line_for_list;
  const std::size_t width = shape_->fields.size();
  if (is_json_list) bytes_.append("{\"").append(shape_->list).append("\":[");
  if (is_text_list && values.empty()) bytes_ += "none";
  for (std::size_t at = 0; at < values.size(); at += width, ++records_) {
    const std::span<const AnswerValue> answer = values.subspan(at, width);
    if (at > 0 && (is_json || is_text_list)) bytes_ += is_json ? "," : "; ";
    if (is_json) {
      add_object(answer);
    } else if (format_ == Format::npy) {
      add_binary(number, answer);
    } else if (is_text_list) {
      add_cells(answer);
    } else {
      add_line(number, row, answer);
    }
  }
  if (is_json_list) bytes_ += "]}";
  if (is_json || is_text_list) bytes_ += '\n';
}

}  // namespace tacit::cli
