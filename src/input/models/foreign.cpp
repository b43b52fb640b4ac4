#include "base/strings.hpp"
#include "base/text.hpp"
#include "input/models/readers.hpp"

#include <algorithm>
#include <optional>

namespace tacit {
namespace {

/// The start of a file, where its marks are. A long table is not searched to its end.
std::string_view opening_of(std::string_view text) { return text.substr(0, std::size_t{1} << 16); }

std::string_view after_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

/// Whether one of some words stands outside comments, with one of the characters `next` after it.
bool has_statement(std::string_view text, std::string_view keywords, std::string_view next) {
  text = opening_of(text);
  for (const std::string_view keyword : words(keywords)) {
    for (std::size_t at = text.find(keyword); at != std::string_view::npos;
         at = text.find(keyword, at + 1)) {
      const std::string_view after = after_space(text.substr(at + keyword.size()));
      if (after.empty() || next.find(after.front()) == std::string_view::npos) continue;
      const std::string_view before = text.substr(0, at);
      const std::string_view line = trim(before.substr(before.rfind('\n') + 1));
      const bool is_word = at == 0 || !(is_latin(before.back()) || before.back() == '_');
      if (is_word && (line.find('#') == std::string_view::npos || line.starts_with("#declare") ||
                      line.starts_with("#local")))
        return true;
    }
  }
  return false;
}

}  // namespace

bool is_rhino(std::string_view bytes) { return bytes.starts_with("3D Geometry File Format "); }

bool is_svg(std::string_view text) {
  return after_space(text).starts_with('<') &&
         opening_of(text).find("<svg") != std::string_view::npos;
}

bool is_xml(std::string_view text) { return after_space(text).starts_with("<?xml"); }

bool is_renderman(std::string_view text) {
  return text.starts_with("##RenderMan") || has_statement(text, R"("P" "Pw")", "[") ||
         has_statement(text, "WorldBegin", "ABCDEFGHIJKLMNOPQRSTUVWXYZ#");
}

bool is_povray(std::string_view text) {
  return has_statement(text,
                       "bicubic_patch camera light_source global_settings pigment texture mesh "
                       "mesh2 lathe prism isosurface sphere_sweep",
                       "{");
}

bool is_geomview(std::string_view text) {
  const std::optional<Line> first = LineReader(opening_of(text)).next();
  if (!first) return false;
  // As in BBP, STBBP, BEZ333 and CBEZ224_ST, perhaps after "{ =".
  std::string_view word = first->text;
  word.remove_prefix(std::min(word.find_first_not_of("{= \t"), word.size()));
  if (word == "BBP" || word == "STBBP") return true;
  if (word.starts_with('C')) word.remove_prefix(1);
  return word.size() >= 6 && word.starts_with("BEZ") && is_digits(word.substr(3, 3));
}

}  // namespace tacit
