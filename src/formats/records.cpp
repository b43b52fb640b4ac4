#include "formats/records.hpp"

#include "polynomial/spelling.hpp"

#include <algorithm>

namespace tacit {

Measures::Measures(const std::vector<Polynomial>& polynomials) {
  const Integer* largest = nullptr;
  for (const Polynomial& f : polynomials) {
    degree = std::max(degree, f.degree());
    terms += f.size();
    for (std::size_t t = 0; t < f.size(); ++t) {
      const Integer& c = f.coefficient(t);
      if (largest == nullptr || mpz_cmpabs(c.get_mpz_t(), largest->get_mpz_t()) > 0) largest = &c;
    }
  }
  if (largest != nullptr) digits = Integer(abs(*largest)).get_str().size();
}

std::vector<std::string> spell(const std::vector<Polynomial>& polynomials) {
  std::vector<std::string> texts;
  texts.reserve(polynomials.size());
  for (const Polynomial& f : polynomials) texts.push_back(f.to_string());
  return texts;
}

JsonObject open_record(Status status) {
  JsonObject record;
  record.add("schema", record_schema).add("status", to_string(status));
  return record;
}

JsonObject open_record(std::size_t index, Status status) {
  JsonObject record;
  record.add("schema", record_schema).add("index", index).add("status", to_string(status));
  return record;
}

Rope add_equations(JsonObject& record, const std::vector<std::string>& variables,
                   const std::vector<Polynomial>& equations, unsigned threads) {
  // No reader takes a name that a JSON string would have to escape.
  Rope line = record.add("variables", variables).add_json("equations", "[").flush();
  for (const Polynomial& f : equations) {
    line += &f == equations.data() ? "\"" : ",\"";
    line += spell_out(f, variables, threads);
    line += "\"";
  }
  line += "]";
  const Measures measures(equations);
  record.add("degree", measures.degree).add("terms", measures.terms).add("digits", measures.digits);
  return line;
}

JsonObject& add_guarantee(JsonObject& record, std::uint64_t modulus, std::string_view proof) {
  return modulus != 0 ? record.add("modulus", modulus) : record.add("proof", proof);
}

void add_box(JsonObject& record, const Box& box) {
  const std::array corners{std::span(box).first<3>(), std::span(box).last<3>()};
  record.add_json("box",
                  json_array(corners, [](auto corner) { return json_array(corner, json_number); }));
}

std::string close_record(JsonObject& record, const Patch& patch, const JobStamp& stamp) {
  if (const std::optional<Origin>& origin = patch.data().origin) {
    record.add("face", origin->face).add("name", origin->name).add("surface", origin->surface);
    std::vector<std::string> sides;
    for (std::size_t i = 0; i + 1 < origin->span.size(); i += 2) {
      sides.push_back(json_array(std::span(origin->span).subspan(i, 2), json_number));
    }
    record.add_json("span", json_array(sides))
        .add("unit", origin->unit)
        .add("rounding", origin->rounding);
  }
  record.add("count", stamp.count).add("job", stamp.job);
  if (!stamp.selection.empty()) record.add("selection", stamp.selection);
  return record.finish() + '\n';
}

std::string failure_record(std::size_t index, Status status, std::string_view reason,
                           const Patch& patch, const JobStamp& stamp) {
  JsonObject record = open_record(index, status);
  return close_record(record.add("reason", reason), patch, stamp);
}

std::string without_selection(std::string_view line) {
  // It is the last field, and inside a string its quotation marks would be escaped.
  const std::size_t start = line.rfind(R"(,"selection":")");
  return start == std::string_view::npos ? std::string(line)
                                         : std::string(line.substr(0, start)) + '}';
}

}  // namespace tacit
