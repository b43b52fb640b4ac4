#include "formats/results.hpp"

#include "arithmetic/doubles.hpp"
#include "formats/ideals.hpp"
#include "formats/limits.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

#include <nlohmann/json.hpp>

namespace tacit {
namespace {

using Json = nlohmann::json;

/// Reads fields, and throws `ArgumentError` for one of the wrong kind.
class RecordFields {
 public:
  explicit RecordFields(const Json& object) : object_(object) {
    if (!object.is_object()) throw ArgumentError("the line is not a JSON object");
  }

  [[nodiscard]] bool has(const char* key) const { return object_.contains(key); }

  [[nodiscard]] std::optional<std::size_t> count(const char* key) const {
    if (!has(key)) return std::nullopt;
    return checked(key, &Json::is_number_unsigned, "a whole number").get<std::size_t>();
  }
  [[nodiscard]] double number(const char* key) const {
    return checked(key, &Json::is_number, "a number").get<double>();
  }
  [[nodiscard]] std::string text(const char* key) const {
    return has(key) ? checked(key, &Json::is_string, "a string").get<std::string>() : "";
  }

  [[nodiscard]] std::vector<std::string> texts(const char* key) const {
    std::vector<std::string> items;
    for (const Json& item : checked(key, &Json::is_array, "a list of strings")) {
      if (!item.is_string()) throw wrong(key, "a list of strings");
      items.push_back(item.get<std::string>());
    }
    return items;
  }

  /// Two lists of `Width` exact numbers each, as one array.
  template <std::size_t Width>
  [[nodiscard]] std::array<Rational, 2 * Width> two_rows(const char* key) const {
    const std::string shape = "two lists of " + std::to_string(Width) + " numbers";
    const Json& rows = checked(key, &Json::is_array, shape);
    std::array<Rational, 2 * Width> values;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (rows.size() != 2 || !rows[i / Width].is_array() || rows[i / Width].size() != Width)
        throw wrong(key, shape);
      const Json& item = rows[i / Width][i % Width];
      if (!item.is_string() && !item.is_number()) throw wrong(key, shape);
      values.at(i) = parse_number(item.is_string() ? item.get<std::string>() : item.dump());
    }
    return values;
  }

 private:
  static ArgumentError wrong(const char* key, const std::string& kind) {
    return ArgumentError{"the field " + quote(key) + " must be " + kind};
  }

  [[nodiscard]] const Json& checked(const char* key, bool (Json::*is_right)() const noexcept,
                                    const std::string& kind) const {
    if (!has(key) || !(object_[key].*is_right)()) throw wrong(key, kind);
    return object_[key];
  }

  const Json& object_;
};

Status parse_status(const std::string& text) {
  for (const Status status : {Status::certified, Status::probable, Status::modular, Status::timeout,
                              Status::failed, Status::skipped}) {
    if (text == to_string(status)) return status;
  }
  throw ArgumentError(quote(text) + " is not a status");
}

void read_result(const RecordFields& fields, Record& record) {
  record.variables = fields.texts("variables");
  std::vector<std::string> names = record.variables;
  std::ranges::sort(names);
  if (names.empty() || names.size() > limits::variables ||
      std::ranges::adjacent_find(names) != names.end()) {
    throw ArgumentError("the variables must be distinct, and from 1 to " +
                        std::to_string(limits::variables));
  }
  record.equations = fields.texts("equations");
  record.degree = fields.count("degree");
  record.terms = fields.count("terms");
  record.modulus = fields.count("modulus").value_or(0);
  if (fields.has("domain")) {
    record.domain = fields.two_rows<2>("domain");
    record.distance_bound = fields.number("distance_bound");
  }
  if (fields.has("box")) {
    std::ranges::transform(fields.two_rows<3>("box"), record.box.emplace().begin(), nearest_double);
  }
}

Record parse_record(const Json& json, const Line& line) {
  const RecordFields fields(json);
  if (fields.count("schema").value_or(record_schema) > record_schema) {
    throw ArgumentError("the record has a newer schema than this version of tacit reads");
  }
  Record record;
  record.text = line.text;
  record.line = line.number;
  record.index = fields.count("index").value_or(0);
  if (record.index == 0)
    throw ArgumentError(
        "the record has no patch index, so it is not from implicitize or approximate");
  record.status = parse_status(fields.text("status"));
  record.reason = fields.text("reason");
  record.name = fields.text("name");
  record.stamp = {fields.text("job"), fields.count("count").value_or(0), fields.text("selection")};
  if (std::max(record.index, record.stamp.count) > limits::patches)
    throw ArgumentError("the patch index or count is above the limit");
  record.piece = fields.count("piece").value_or(1);
  record.pieces = fields.count("pieces").value_or(1);
  if (record.has_result()) read_result(fields, record);
  return record;
}

Json parse_json(std::string_view text) {
  constexpr int most_depth = 8;
  const auto limit_depth = [](int depth, Json::parse_event_t, Json&) {
    if (depth > most_depth) throw ArgumentError("the record is nested too deeply");
    return true;
  };
  return Json::parse(text, limit_depth, false);
}

/// A title is a first line without a brace that has a record after it.
LineReader after_title(std::string_view text) {
  const LineReader start(text, '\0');
  LineReader second = start;
  const std::optional<Line> title = second.next();
  const std::optional<Line> record = LineReader(second).next();
  const bool has_title = record && record->text.starts_with('{') &&
                         title->text.find_first_of("{}[") == std::string_view::npos;
  return has_title ? second : start;
}

}  // namespace

std::vector<Polynomial> Results::equations(const Record& record) const {
  std::vector<Polynomial> polynomials;
  for (const std::string& equation : record.equations) {
    polynomials.push_back(
        parse_polynomial(equation, record.variables, name, record.line).numerator);
  }
  return polynomials;
}

Results parse_results(std::string bytes, const std::string& name, TornLine torn) {
  // A cut may fall inside a character, and that must not pass for a legacy encoding.
  while (torn == TornLine::drop && !bytes.empty() && (bytes.back() & 0x80) != 0) bytes.pop_back();
  Results results{name, std::make_unique<std::string>(decode(std::move(bytes), name)), {}};
  LineReader lines = after_title(*results.text);
  while (const std::optional<Line> line = lines.next()) {
    try {
      const Json json = parse_json(line->text);
      if (!json.is_discarded()) {
        results.records.push_back(parse_record(json, *line));
        continue;
      }
    } catch (const ArgumentError& fault) {
      throw InputError(name, line->number, fault.what());
    }
    const bool is_torn = line->text.starts_with('{') && !LineReader(lines).next();
    if (is_torn && torn == TornLine::drop) break;
    throw InputError(name, line->number,
                     is_torn ? "the last record is cut short; --resume completes the file"
                             : "the line is not JSON; results are written by --format json");
  }
  return results;
}

Results read_results(const std::filesystem::path& file, TornLine torn) {
  return parse_results(read_bytes(file), display_name(file), torn);
}

}  // namespace tacit
