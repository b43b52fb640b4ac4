#include "algebra/arithmetic/decimal.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"
#include "base/text.hpp"
#include "input/models/readers.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tacit {
namespace {

using Fields = std::span<const std::string_view>;

/// Statements that say nothing about the shape of a face.
constexpr std::string_view ignored =
    "vt vn bmat step scrv sp con s mg bevel c_interp d_interp lod usemtl mtllib usemap "
    "maplib shadow_obj trace_obj ctech stech res";

/// A curve or surface between its first statement and its `end`.
struct Element {
  std::size_t line = 0;
  std::size_t dimension = 0;  ///< 0 for a trimming curve
  std::array<std::vector<Rational>, 2> parameters = {};
  SplineEntity entity = {};  ///< until the `end`, without knots, and with u running fastest

  SplineAxis& axis(std::size_t k) { return k == 0 ? entity.spline.u : entity.spline.v; }
};

/// A reference counts from 1, or back from the latest item if it is negative.
template <class Item>
const Item& item(const std::vector<Item>& items, std::string_view reference,
                 std::string_view what) {
  const std::string_view index = reference.substr(0, reference.find('/'));
  const bool is_relative = index.starts_with('-');
  const std::size_t number =
      parse_count(index.substr(is_relative ? 1 : 0), items.size()).value_or(0);
  if (number == 0) {
    throw ArgumentError(
        fmt::format("{} is not among the {} {} so far", quote(reference), items.size(), what));
  }
  return items[is_relative ? items.size() - number : number - 1];
}

/// Its methods throw `ArgumentError`, which `read_wavefront` gives a line.
class Reader {
 public:
  explicit Reader(const Reading& reading) : model_(reading) {}

  void read(std::string_view keyword, Fields fields, std::size_t line) {
    if (keyword == "v") return read_vertex(fields);
    if (keyword == "vp") return read_parameter_vertex(fields);
    if (keyword == "trim" || keyword == "hole") return read_trim(fields, keyword == "trim", line);
    if (keyword == "cstype") return read_type(fields);
    if (keyword == "deg") return read_degrees(fields);
    if (keyword == "curv2") return open(0, fields, line);
    if (keyword == "curv") return open(1, fields, line);
    if (keyword == "surf") return open(2, fields, line);
    if (keyword == "parm") return read_parameters(fields);
    if (keyword == "end") return close(line);
    if (keyword == "o" || keyword == "g") {
      name_ = join(fields, " ");
    } else if (keyword == "f" || keyword == "l" || keyword == "p") {
      ++polygon_count_;
    } else if (!is_listed(keyword, ignored)) {
      throw ArgumentError(quote(keyword) + " is not a statement of OBJ that tacit reads");
    }
  }

  CadModel finish() {
    require_closed();
    if (model_.is_empty())
      throw ArgumentError(
          "the file has no free-form curve or surface, and polygons have no use here");
    if (polygon_count_ > 0) {
      model_.skip("",
                  fmt::format("{} polygonal elements are not free-form geometry", polygon_count_),
                  SplineModel::Role::shape, "polygons");
    }
    return std::move(model_).finish();
  }

 private:
  void read_vertex(Fields fields) {
    // A colour is three more numbers, after the weight if there is one.
    if (fields.size() < 3 || fields.size() == 5 || fields.size() > 8)
      throw ArgumentError("a vertex needs x, y and z, and perhaps a weight and a colour");
    for (const std::string_view field : fields.subspan(3)) static_cast<void>(parse_number(field));
    const bool has_weight = fields.size() == 4 || fields.size() >= 7;
    vertices_.push_back(
        {{parse_number(fields[0]), parse_number(fields[1]), parse_number(fields[2])},
         has_weight ? parse_number(fields[3]) : 1});
  }

  void read_parameter_vertex(Fields fields) {
    if (fields.empty())
      throw ArgumentError("a parameter vertex needs u, and perhaps v and a weight");
    plane_vertices_.push_back(
        {{parse_number(fields[0]), fields.size() > 1 ? parse_number(fields[1]) : 0, 0},
         fields.size() > 2 ? parse_number(fields[2]) : 1});
  }

  /// The equations need no trims, so a bad loop is a fault of its face, and not of the file.
  void read_trim(Fields fields, bool is_outer, std::size_t line) {
    if (!element_) return;
    try {
      read_loop(*element_, fields, is_outer);
    } catch (const ArgumentError& fault) {
      element_->entity.trim_fault = fmt::format("line {}: {}", line, fault.what());
    }
  }

  /// Each trimming curve comes after its first and its last parameter.
  void read_loop(Element& element, Fields fields, bool is_outer) const {
    if (fields.empty() || fields.size() % 3 != 0)
      throw ArgumentError("a loop needs u0, u1 and a curve for each of its parts");
    Loop loop;
    for (; !fields.empty(); fields = fields.subspan(3)) {
      const std::optional<Nurbs>& curve = item(trimming_curves_, fields[2], "trimming curves");
      if (!curve)
        throw ArgumentError("a trimming curve is malformed, or has a basis that is not supported");
      loop.push_back({*curve, {parse_number(fields[0]).get_d(), parse_number(fields[1]).get_d()}});
    }
    element.entity.regions.push_back({std::move(loop), is_outer});
  }

  void read_type(Fields fields) {
    is_rational_ = !fields.empty() && fields.front() == "rat";
    if (fields.size() != (is_rational_ ? 2 : 1))
      throw ArgumentError("cstype needs a basis, as in: cstype rat bspline");
    basis_ = fields.back();
  }

  void read_degrees(Fields fields) {
    degrees_.clear();
    for (const std::string_view field : fields) {
      const std::size_t degree = parse_count(field, limits::patch_degree).value_or(0);
      if (degree == 0)
        throw ArgumentError(fmt::format("a degree must be from 1 to {}, not {}",
                                        limits::patch_degree, quote(field)));
      degrees_.push_back(static_cast<unsigned>(degree));
    }
  }

  [[nodiscard]] ControlPoint vertex(std::string_view reference, bool is_in_plane) const {
    ControlPoint point = item(is_in_plane ? plane_vertices_ : vertices_, reference, "vertices");
    if (!is_rational_) point.weight = 1;
    return point;
  }

  void require_closed() const {
    if (element_)
      throw ArgumentError(fmt::format("the element on line {} has no 'end'", element_->line));
  }

  void open(std::size_t dimension, Fields fields, std::size_t line) {
    require_closed();
    if (basis_.empty())
      throw ArgumentError("a cstype statement must come before a curve or surface");
    if (fields.size() < 2 * dimension) throw ArgumentError("the parameter range is missing");
    Element& element = element_.emplace(Element{line, dimension});
    for (std::size_t k = 0; k < dimension; ++k)
      element.axis(k).range = {parse_number(fields[2 * k]), parse_number(fields[2 * k + 1])};
    for (const std::string_view reference : fields.subspan(2 * dimension))
      element.entity.spline.points.push_back(vertex(reference, dimension == 0));
  }

  void read_parameters(Fields fields) {
    if (!element_ || fields.empty() || (fields[0] != "u" && fields[0] != "v")) {
      throw ArgumentError(
          "parm needs u or v, and belongs between a curve or surface and its 'end'");
    }
    std::vector<Rational>& values = element_->parameters.at(fields[0] == "u" ? 0 : 1);
    for (const std::string_view field : fields.subspan(1)) values.push_back(parse_number(field));
  }

  [[nodiscard]] SplineEntity entity_of(Element element) const {
    if (degrees_.size() < element.dimension)
      throw ArgumentError("a deg statement with a degree for each direction is missing");
    for (std::size_t k = 0; k < element.dimension; ++k) {
      const std::vector<Rational>& values = element.parameters.at(k);
      if (values.size() < 2)
        throw ArgumentError(fmt::format("parm {} is missing or too short", k == 0 ? 'u' : 'v'));
      element.axis(k).degree = degrees_[k];
      element.axis(k).knots = basis_ == "bezier" ? cad::bezier_knots(values, degrees_[k]) : values;
    }
    transpose_points(element.entity.spline);
    std::tie(element.entity.name, element.entity.kind) = std::tie(name_, basis_);
    return std::move(element.entity);
  }

  void close(std::size_t line) {
    if (!element_) throw ArgumentError("this 'end' closes no curve or surface");
    Element element = *std::exchange(element_, std::nullopt);
    const bool is_supported = basis_ == "bezier" || basis_ == "bspline";
    if (element.dimension == 0) {
      element.dimension = 1;
      std::optional<Nurbs>& curve = trimming_curves_.emplace_back();
      if (is_supported && !degrees_.empty() && element.parameters[0].size() > 1)
        curve = to_nurbs(entity_of(std::move(element)).spline);
      return;
    }
    if (!is_supported) {
      return model_.skip(
          name_, "the basis " + quote(basis_) + " is not supported; bezier and bspline are");
    }
    model_.add(entity_of(std::move(element)), line);
  }

  std::vector<ControlPoint> vertices_;
  std::vector<ControlPoint> plane_vertices_;
  std::vector<std::optional<Nurbs>> trimming_curves_;
  std::string basis_;
  bool is_rational_ = false;
  std::vector<unsigned> degrees_;
  std::string name_;
  std::optional<Element> element_;

  std::size_t polygon_count_ = 0;
  SplineModel model_;
};

bool is_vertex(std::string_view line) {
  return line.size() > 2 && line[0] == 'v' && is_blank(line[1]) &&
         line.find('=') == std::string_view::npos;
}

}  // namespace

bool is_wavefront(std::string_view text) {
  if (text.find('v') == std::string_view::npos) return false;
  std::size_t vertices = 0;
  for (LineReader lines(text); const std::optional<Line> line = lines.next();) {
    if (is_vertex(line->text) && ++vertices == 2) return true;
  }
  return false;
}

CadModel read_wavefront(std::string_view text, const Reading& reading) {
  Reader reader(reading);
  LineReader lines(text);
  try {
    for (bool is_first = true; std::optional<Line> line = lines.next(); is_first = false) {
      const std::size_t number = line->number;
      std::vector<std::string_view> fields;
      while (line) {
        const bool is_continued = line->text.ends_with('\\');
        for (const std::string_view word :
             words(line->text.substr(0, line->text.size() - (is_continued ? 1 : 0)))) {
          fields.push_back(word);
        }
        // A backslash joins the very next line, even if that is blank.
        LineReader ahead = lines;
        const std::size_t next = line->number + 1;
        line = is_continued ? ahead.next() : std::nullopt;
        if (!line || line->number != next) break;
        lines = ahead;
      }
      // Statements are in lower case, so a first line that is not is a title.
      if (fields.empty() ||
          (is_first && lower_case(fields[0]) != fields[0] && fields[0].size() > 1))
        continue;
      reader.read(fields.front(), std::span(fields).subspan(1), number);
    }
    return reader.finish();
  } catch (const ArgumentError& fault) {
    throw ReadError(lines.line_number(), fault.what());
  }
}

}  // namespace tacit
