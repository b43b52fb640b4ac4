#include "output/export/check_script.hpp"

#include "base/strings.hpp"
#include "input/language/ideals.hpp"

#include <tacit/errors.hpp>

#include <nlohmann/json.hpp>

namespace tacit {
namespace {

using Texts = std::vector<std::string>;

/// From the record of `groebner` or `eliminate`.
std::string check_of_basis(const Source& input, const nlohmann::json& record,
                           const std::string& name, const Control& control) {
  const Ideal ideal = parse_ideal(input.bytes, input.name, control);
  if (record.value("modulus", ideal.characteristic) != ideal.characteristic)
    throw InputError(name, 1, "the result is modulo a prime, and the ideal is not");
  const auto kept = record.at("variables").get<Texts>();
  for (const std::string& variable : kept) {
    if (std::ranges::count(ideal.variables, variable) == 0)
      throw InputError(name, 1, "the ideal has no variable " + quote(variable));
  }
  std::vector<Polynomial> basis;
  for (const std::string& text : record.at("basis").get<Texts>())
    basis.push_back(parse_polynomial(text, ideal.variables, name, 1).numerator);
  return singular_check(ideal, kept, basis);
}

/// Whether the results are those of `groebner` or `eliminate`.
bool holds_basis(const StoredBytes& text) {
  const std::optional<JsonSplitter::Value> first = JsonSplitter(text).next();
  const std::string keys = first ? join(first->parts, "") : "";
  return keys.find(R"("basis":)") != std::string::npos &&
         keys.find(R"("index":)") == std::string::npos;
}

}  // namespace

std::vector<std::string> write_check(Source input, StoredBytes results, std::string_view language,
                                     const std::string& patches, const TextSink& write,
                                     const Control& control) {
  if (language != "python" && language != "singular")
    throw ArgumentError("a check is written only for python or singular");
  StoredBytes text = json_text(std::move(results));
  if (holds_basis(text)) {
    if (language != "singular" || !patches.empty())
      throw ArgumentError("the basis of an ideal is checked whole, and only in singular");
    try {
      write(check_of_basis(input, nlohmann::json::parse(text.read(0, text.size())), text.name(),
                           control));
      return {};
    } catch (const nlohmann::json::exception&) {
      throw InputError(text.name(), 1, "expected one record with 'variables' and a 'basis'");
    }
  }
  const Model model = parse_model(std::move(input), control);
  const CheckLanguage& script = language == "python" ? checks_in_python : checks_in_singular;
  const auto of_result = [&](StoredRecord& record) {
    return script.spell(claim_of(model.patch(record.index - 1), record), control);
  };
  const auto of_omission = [&](const Record& record, const std::string& /*cause*/) {
    Claim claim;
    claim.title = title_of(record);
    claim.left_out = record.form && language == "singular"
                         ? "all, since it is a matrix form; the script for Python takes those"
                         : "all, since it has no equations over Q for this patch";
    return script.spell(claim, control);
  };
  return write_records(RecordFile(std::move(text)), patches, model.size(),
                       {script.heading, of_result, of_omission, script.logic()}, write, control);
}

ExportedText export_check(const Input& input, const Records& records, std::string_view language,
                          const std::string& patches, const Control& control) {
  ExportedText script;
  script.notes = write_check(
      Source::of(input), bytes_of(records), language, patches,
      [&](std::string_view text) { script.text += text; }, control);
  return script;
}

}  // namespace tacit
