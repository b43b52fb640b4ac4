#include "output/records/record_parser.hpp"

#include "algebra/arithmetic/decimal.hpp"
#include "algebra/arithmetic/doubles.hpp"
#include "algebra/polynomial/operations.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"
#include "base/text.hpp"
#include "input/language/ideals.hpp"
#include "output/records/describe.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace tacit {
namespace {

using Json = nlohmann::json;

/// Reads the value of one field. Throws `ArgumentError` for one of the wrong kind.
class FieldReader {
 public:
  explicit FieldReader(const char* key) : key_(key) {}

  template <class Value>
  void read(Json& json, std::optional<Value>& field) const {
    read(json, field.emplace());
  }
  template <class Item>
  void read(Json& json, std::vector<Item>& items) const {
    require(json.is_array(), "a list");
    for (Json& item : json) read(item, items.emplace_back());
  }
  void read(Json& json, std::size_t& count) const {
    require(json.is_number_unsigned(), "a whole number");
    count = json.get<std::size_t>();
  }
  void read(Json& json, int& sign) const {
    require(json.is_number() && std::abs(json.get<double>()) == 1, "1 or -1");
    sign = json.get<int>();
  }
  void read(Json& json, bool& truth) const {
    require(json.is_boolean(), "true or false");
    truth = json.get<bool>();
  }
  void read(Json& json, double& number) const {
    require(json.is_number(), "a number");
    number = json.get<double>();
  }
  void read(Json& json, std::string& text) const {
    require(json.is_string(), "a string");
    text = std::move(json.get_ref<std::string&>());
  }
  void read(Json& json, Rational& number) const {
    require(json.is_string() || json.is_number(), "a number");
    number = parse_number(json.is_string() ? json.get<std::string>() : json.dump());
  }
  void read(Json& json, Integer& number) const {
    const std::string text = json.is_string() ? json.get<std::string>() : json.dump();
    require(is_digits(std::string_view(text).substr(text.starts_with('-') ? 1 : 0)),
            "made of whole numbers");
    number.set_str(text, 10);
  }
  static void read(Json& json, RawJson& raw) { raw.text = json.dump(); }
  void read(Json& json, Equations& equations) const { read(json, equations.texts); }
  void read(Json& json, Record::Number& number) const {
    require(json.is_object() && json.size() == 3,
            "a list of objects with a name, a polynomial and a value");
    read(json["name"], number.name);
    read(json["polynomial"], number.polynomial);
    read(json["value"], number.value);
  }
  void read(Json& json, Rectangle& domain) const {
    std::ranges::copy(two_rows(json, 2), domain.begin());
  }
  void read(Json& json, Box& box) const {
    std::ranges::transform(two_rows(json, 3), box.begin(), nearest_double);
  }
  void read(Json& json, Status& status) const {
    std::string text;
    read(json, text);
    for (const Status known :
         {Status::certified, Status::probable, Status::modular, Status::timeout, Status::failed,
          Status::skipped, Status::approximate}) {
      status = known;
      if (text == to_string(known)) return;
    }
    throw ArgumentError(quote(text) + " is not a status");
  }

 private:
  void require(bool is_right, const std::string& kind) const {
    if (!is_right) throw ArgumentError("the field " + quote(key_) + " must be " + kind);
  }

  [[nodiscard]] std::vector<Rational> two_rows(Json& json, std::size_t width) const {
    std::vector<std::vector<Rational>> rows;
    read(json, rows);
    require(rows.size() == 2 && rows[0].size() == width && rows[1].size() == width,
            "two lists of " + std::to_string(width) + " numbers");
    rows[0].insert(rows[0].end(), rows[1].begin(), rows[1].end());
    return rows[0];
  }

  const char* key_;
};

/// A field that stands twice would mean one thing here, and another to the next program.
Json parse_json(const JsonSplitter::Value& value, const StoredBytes& text) {
  constexpr int most_depth = 8;
  std::vector<std::set<std::string>> keys;
  std::size_t strings = 0;
  const auto inspect = [&](int depth, Json::parse_event_t event, Json& parsed) {
    if (depth > 1 && parsed.is_string() && parsed.get_ref<std::string&>().empty()) {
      const auto [offset, size] = value.strings.at(strings++);
      parsed = text.read(offset, size);
    }
    if (depth > most_depth) throw ArgumentError("the record is nested too deeply");
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key && !keys.back().insert(parsed.get<std::string>()).second)
      throw ArgumentError("the field " + quote(parsed.get<std::string>()) + " stands twice");
    return true;
  };
  return Json::parse(as_utf8(join(value.parts, "")), inspect, false);
}

void check_form(const Record& record) {
  if (record.form != "matrix") throw ArgumentError("the only 'form' of a record is \"matrix\"");
  if (record.equations || record.factors || record.domain || record.numbers)
    throw ArgumentError("a matrix form has no 'equations', 'factors', 'domain' or 'numbers'");
  static_cast<void>(form_of(record));
}

void check_result(const Record& record) {
  if (record.form) check_form(record);
  if (!record.variables || !(record.equations || record.form))
    throw ArgumentError("a record with a result needs the fields 'variables' and 'equations'");
  const std::set<std::string> names(record.variables->begin(), record.variables->end());
  if (names.empty() || names.size() > limits::variables ||
      names.size() != record.variables->size()) {
    throw ArgumentError("the variables must be distinct, and from 1 to " +
                        std::to_string(limits::variables));
  }
  if (record.numbers && (record.numbers->size() != 1 || names.size() < 2 ||
                         record.numbers->front().name != record.variables->back()))
    throw ArgumentError("the field 'numbers' must describe the last variable");
  if (record.domain && !record.distance_bound)
    throw ArgumentError("a record with a 'domain' needs the field 'distance_bound'");
}

StoredRecord record_of(Json& json) {
  if (!json.is_object()) throw ArgumentError("the line is not a JSON object");
  StoredRecord record;
  for_each_field([&](const char* key, auto member, Check) {
    if (json.contains(key)) FieldReader(key).read(json[key], record.*member);
    if (record.schema > record_schema)
      throw ArgumentError("the record has a newer schema than this version of tacit reads");
  });
  if (record.index == 0) {
    throw ArgumentError(
        "the record has no patch index, so it is not from implicitize or approximate");
  }
  if (!json.contains("status")) throw ArgumentError("the record has no status");
  if (std::max(record.index, record.count.value_or(0)) > limits::patches)
    throw ArgumentError("the patch index or count is above the limit");
  if (record.has_result()) check_result(record);
  return record;
}

/// Where a sum of terms with whole coefficients may be cut, at `from` or later.
std::size_t term_start(std::string_view sum, std::size_t from) {
  std::size_t at = sum.find_first_of("+-", from);
  while (at != std::string_view::npos && is_among(sum.substr(at - 1, 1), "e d * ^ + -"))
    at = sum.find_first_of("+-", at + 1);
  return std::min(at, sum.size());
}

}  // namespace

Polynomial StoredRecord::parse(std::string_view text) const {
  const auto whole = [&](std::string_view spelled) {
    return parse_polynomial(spelled, variables.value(), file, line);
  };
  // A syntax tree takes many times the room of its text, so a plain sum is parsed in parts.
  constexpr std::size_t part_size = 1 << 17;
  const auto is_plain = [](char c) {
    return is_digit(c) || is_latin(c) || c == '*' || c == '^' || c == '+' || c == '-' || c == '_';
  };
  if (text.size() <= part_size || !std::ranges::all_of(text, is_plain))
    return whole(text).numerator;
  Polynomial sum(variables.value().size());
  for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
    end = term_start(text, start + part_size);
    const auto [some, denominator] = whole(text.substr(start, end - start));
    if (denominator != 1) return whole(text).numerator;
    for (std::size_t t = 0; t < some.size(); ++t)
      sum.append(some.exponents(t), some.coefficient(t));
  }
  sum = collected(sum);
  sum.name_variables(variables.value());
  return sum;
}

void StoredRecord::put_axes_in_order() {
  if (schema != 1U || !variables) return;
  const Texts stored = *variables;
  const auto is_axis = [](const std::string& own) { return is_among(own, "x y z"); };
  const auto end = std::ranges::find_if_not(*variables, is_axis);
  std::ranges::sort(variables->begin(), end, {}, lower_case);
  if (!box || stored.size() < 3) return;
  const Box corners = *box;
  for (std::size_t k = 0; k < 6; ++k) {
    const auto from =
        static_cast<std::size_t>(std::ranges::find(stored, (*variables)[k % 3]) - stored.begin());
    if (from < 3) box->at(k) = corners.at(k / 3 * 3 + from);
  }
}

std::vector<Polynomial> StoredRecord::take_equations(const Control& control) {
  std::vector<Polynomial> polynomials;
  if (form) {
    const MatrixForm own = form_of(*this);
    if (plane) polynomials.push_back(plane_equation(own.recipe()));
    polynomials.push_back(own.expand(control));
    return polynomials;
  }
  for (std::string& text : equations.value().texts)
    polynomials.push_back(parse(std::exchange(text, {})));
  return polynomials;
}

MatrixForm MatrixForm::of_record(std::string_view json) {
  const StoredBytes text{std::string(json), "<record>"};
  const std::optional<JsonSplitter::Value> value = JsonSplitter(text).next();
  const StoredRecord record = value ? parse_record(*value, text) : StoredRecord();
  if (!record.form || !record.has_result())
    throw InputError(text.name(), 1, "the record has no matrix form");
  return form_of(record);
}

StoredRecord parse_record(const JsonSplitter::Value& value, const StoredBytes& text) {
  try {
    Json json = parse_json(value, text);
    if (json.is_discarded()) {
      throw ArgumentError(value.is_cut_short
                              ? "the last record is cut short; --resume completes the file"
                              : "the line is not JSON; results are written by --format json");
    }
    StoredRecord record = record_of(json);
    record.file = text.name();
    record.line = value.line;
    return record;
  } catch (const ArgumentError& fault) {
    throw InputError(text.name(), value.line, fault.what());
  }
}

}  // namespace tacit
