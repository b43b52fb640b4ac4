#include "base/compression.hpp"
#include "base/parallel.hpp"
#include "base/read_error.hpp"
#include "base/standard_floats.hpp"
#include "base/strings.hpp"
#include "base/text.hpp"
#include "input/cad/exchange.hpp"
#include "input/language/formulas.hpp"
#include "input/models/control_nets.hpp"
#include "input/models/model.hpp"
#include "input/models/number_table.hpp"
#include "input/models/readers.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>
#include <vector>

namespace tacit {
namespace {

/// What a format's recogniser and reader are given. Each stage is made from the one before.
enum class TextStage {
  bytes,  ///< out of any archive
  text,   ///< in UTF-8
  plain,  ///< with typography spelled in ASCII
};

struct ModelFormat {
  std::string_view name;
  TextStage stage;
  bool (*recognizes)(std::string_view);
  /// It may take the bytes. Null for a format that is refused, with `advice`.
  Model (*read)(Source&, const Control&);
  std::string_view advice = {};
};

Model read_cad_source(Source& source, const Control& control) {
  return Model(read_exchange_file(source.bytes, source.name, source.path, source.detail, control));
}

template <CadModel (*Read)(std::string_view, const Reading&)>
Model read_spline_source(Source& source, const Control& control) {
  return Model(Read(source.bytes, {source.name, source.detail, control}));
}

Model read_net_source(Source& source, const Control& control) {
  return read_control_nets(std::move(source.bytes), control);
}

bool may_be_formulas(std::string_view text) {
  const auto has_any = [&](const char* symbols) {
    return text.find_first_of(symbols) != std::string_view::npos;
  };
  const auto has = [&](const char* word) { return text.find(word) != std::string_view::npos; };
  const bool may_be_tuple = (has_any(",&") || has("\\\\")) &&
                            (has_any("([{<^\\") || has("⟨") || has("sin") || has("cos"));
  return (has("=") || may_be_tuple) && LineReader(text).next().has_value();
}

Model read_formula_source(Source& source, const Control& control) {
  FormulaFile formulas = read_formulas(
      source.bytes, source.name, with_timeout(control, source.formula_seconds), source.constants);
  return Model({std::move(formulas.patch)}, std::move(formulas.notes));
}

/// The first row that recognizes a file takes it, so the rows with weak marks come last.
constexpr auto model_formats = std::to_array<ModelFormat>({
    {"Rhino's 3DM", TextStage::bytes, is_rhino, nullptr,
     "in Rhino, export the model as STEP or IGES"},
    {"STEP, IGES, BREP", TextStage::text, is_exchange_file, read_cad_source},
    {"geomdl's JSON", TextStage::text, is_geomdl, read_spline_source<read_geomdl>},
    {"SVG", TextStage::text, is_svg, nullptr,
     "write the segments of its paths as BPT: their count, then for each cubic '3 0' and four "
     "rows 'x y 0'"},
    {"G+Smo's XML", TextStage::plain, is_gismo, read_spline_source<read_gismo>},
    {"XML of an unknown kind", TextStage::plain, is_xml, nullptr,
     "only G+Smo's is known, whose root is <xml>"},
    {"OBJ", TextStage::plain, is_wavefront, read_spline_source<read_wavefront>},
    {"RenderMan's RIB", TextStage::plain, is_renderman, nullptr,
     "write each bicubic Patch in the Bézier basis as BPT: their count, then for each '3 3' and 16 "
     "rows 'x y z'. Give a NuPatch to tacit.nurbs in Python"},
    {"POV-Ray's scene language", TextStage::plain, is_povray, nullptr,
     "write each bicubic_patch as BPT: their count, then for each '3 3' and 16 rows 'x y z'"},
    {"Geomview's OOGL", TextStage::plain, is_geomview, nullptr,
     "write its patches as BPT: their count, then for each its two degrees and its points"},
    {"GoTools' .g2", TextStage::plain, is_gotools, read_spline_source<read_gotools>},
    {"BPT, Newell, .bez", TextStage::plain, TableReader::recognizes, read_net_source},
    {"formulas", TextStage::plain, may_be_formulas, read_formula_source},
});

/// The format of a file, or null. Its bytes are brought to the stage of that format, or the last.
const ModelFormat* recognize(std::string& bytes, const std::string& name) {
  bytes = unpacked(std::move(bytes), name);
  TextStage stage = TextStage::bytes;
  for (const ModelFormat& format : model_formats) {
    if (format.stage != stage) {
      stage = format.stage;
      bytes = stage == TextStage::text ? decode(std::move(bytes), name)
                                       : plain_symbols(std::move(bytes));
    }
    if (!format.recognizes(bytes)) continue;
    if (format.read != nullptr) return &format;
    throw InputError(name, 1,
                     fmt::format("tacit does not read {}; {}", format.name, format.advice));
  }
  return nullptr;
}

}  // namespace

Model parse_model(Source source, const Control& control) {
  const StandardFloats floats;
  checkpoint(control);
  if (const ModelFormat* format = recognize(source.bytes, source.name))
    return in_file(source.name, [&] { return format->read(source, control); });
  const std::optional<Line> first = LineReader(source.bytes).next();
  if (!first) throw InputError(source.name, 1, "the file is empty");
  std::vector<std::string_view> known;
  for (const ModelFormat& format : model_formats) {
    if (format.read != nullptr) known.push_back(format.name);
  }
  throw InputError(source.name, first->number,
                   "the file is in no known format: expected a patch count, or a formula such as "
                   "x = t^2. The formats are " +
                       join(known, ", "));
}

bool is_model_file(std::string_view bytes, const std::string& name) {
  if (bytes.starts_with('{')) return is_geomdl(bytes);
  std::string text(bytes);
  const ModelFormat* format = recognize(text, name);
  if (format == nullptr || format->read == read_formula_source) return false;
  // A title of numbers makes records look like a table.
  return format->read != read_net_source || text.find('{') == std::string::npos;
}

}  // namespace tacit
