#include "output/records/writer.hpp"

#include "algebra/polynomial/spelling.hpp"

#include <fmt/format.h>

namespace tacit {
namespace {

class LineWriter {
 public:
  LineWriter(const Record& record, unsigned threads) : record_(record), threads_(threads) {}

  template <class Value>
  void add(const char* key, const std::optional<Value>& field) {
    if (field) add(key, *field);
  }
  template <class Value>
  void add(const char* key, const Value& value) {
    object_.add_json(key, json_of(value));
  }
  /// Equations run to many megabytes, so they are not copied. No reader takes a name that a JSON
  /// string would have to escape.
  void add(const char* key, const Equations& equations) {
    line_ += object_.add_json(key, "[").flush();
    for (const Polynomial& f : equations.polynomials) {
      line_ += &f == equations.polynomials.data() ? "\"" : ",\"";
      line_ += spell_out(f, record_.variables.value(), threads_);
      line_ += "\"";
    }
    line_ += join(equations.texts, ",", json_string) + ']';
  }

  Rope finish() { return std::move(line_ += object_.finish() + '\n'); }

 private:
  static std::string json_of(std::size_t count) { return std::to_string(count); }
  static std::string json_of(int number) { return std::to_string(number); }
  static std::string json_of(bool truth) { return truth ? "true" : "false"; }
  static std::string json_of(double number) { return json_number(number); }
  static std::string json_of(const std::string& text) { return json_string(text); }
  static std::string json_of(const Integer& number) { return '"' + number.get_str() + '"'; }
  static std::string json_of(const RawJson& raw) { return raw.text; }
  static std::string json_of(Status status) { return json_string(to_string(status)); }
  static std::string json_of(const Rectangle& domain) { return domain_json(domain); }
  static std::string json_of(const Record::Number& number) {
    return JsonObject()
        .add("name", number.name)
        .add("polynomial", number.polynomial)
        .add_json("value", json_number(number.value))
        .finish();
  }
  static std::string json_of(const Box& box) {
    return json_of(Record::Rows{{box[0], box[1], box[2]}, {box[3], box[4], box[5]}});
  }
  template <class Item>
  static std::string json_of(const std::vector<Item>& items) {
    return json_array(items, [](const Item& item) { return json_of(item); });
  }

  const Record& record_;
  unsigned threads_;
  JsonObject object_;
  Rope line_;
};

}  // namespace

Rope json_line(const Record& record, unsigned threads) {
  LineWriter writer(record, threads);
  for_each_field([&](const char* key, auto member, Check) { writer.add(key, record.*member); });
  return writer.finish();
}

std::string domain_json(const Rectangle& domain) {
  const auto spelled = [](const Rational& x) {
    return x.get_den() == 1 ? x.get_str() : '"' + x.get_str() + '"';
  };
  return fmt::format("[[{},{}],[{},{}]]", spelled(domain[0]), spelled(domain[1]),
                     spelled(domain[2]), spelled(domain[3]));
}

JsonObject open_report(Status status) {
  JsonObject report;
  report.add("schema", report_schema).add("status", to_string(status));
  return report;
}

JsonObject& add_guarantee(JsonObject& report, std::uint64_t modulus, std::string_view proof) {
  return modulus != 0 ? report.add("modulus", modulus) : report.add("proof", proof);
}

}  // namespace tacit
