#include "algebra/arithmetic/decimal.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"
#include "input/models/number_stream.hpp"
#include "input/models/readers.hpp"

#include <fmt/core.h>
#include <boost/archive/iterators/binary_from_base64.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <pugixml.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <optional>
#include <utility>

namespace tacit {
namespace gismo {
namespace {

using Node = pugi::xml_node;

bool is_named(Node node, std::string_view name) { return node.name() == name; }
std::string_view attribute(Node node, const char* key) { return trim(node.attribute(key).value()); }

/// How many parameters a type of `Geometry` has, or 0 unless it is a tensor-product curve or
/// surface.
std::size_t parameter_count(std::string_view type) {
  if (is_listed(type, "BSpline Nurbs TensorBSpline1 TensorNurbs1")) return 1;
  return is_listed(type, "TensorBSpline2 TensorNurbs2") ? 2 : 0;
}

/// Such as "TensorBSpline2 3", from the type or the tag, and the label or the id.
std::string name_of(Node node) {
  std::string name(is_named(node, "Geometry") ? attribute(node, "type") : "");
  if (name.empty()) name = node.name();
  const std::string_view mark = attribute(node, node.attribute("label").empty() ? "id" : "label");
  return printable(mark.empty() ? name : fmt::format("{} {}", name, mark));
}

/// The exact values of little-endian floats in Base64.
template <class Float>
std::vector<Rational> from_base64(std::string text, std::size_t line) {
  namespace iterators = boost::archive::iterators;
  using Decoder =
      iterators::transform_width<iterators::binary_from_base64<std::string::const_iterator>, 8, 6>;
  std::erase_if(text, [](char c) { return is_blank(c) || c == '\n'; });
  text.erase(text.find_last_not_of('=') + 1);
  const std::size_t size = text.size() * 6 / 8;
  const auto is_code = [](char c) { return is_latin(c) || is_digit(c) || c == '+' || c == '/'; };
  if (size % sizeof(Float) != 0 || !std::ranges::all_of(text, is_code))
    throw ReadError(line, "the Base64 is damaged");
  std::string bytes;
  for (Decoder byte(text.cbegin()); bytes.size() < size; ++byte) bytes += static_cast<char>(*byte);
  std::vector<Rational> values;
  for (std::size_t at = 0; at < size; at += sizeof(Float)) {
    Float value = 0;
    std::memcpy(&value, &bytes[at], sizeof value);
    if (!std::isfinite(value)) throw ReadError(line, "a number in Base64 is not finite");
    values.emplace_back(static_cast<double>(value));
  }
  return values;
}

class Reader {
 public:
  Reader(std::string_view text, const Reading& reading) : model_(reading) {
    for (std::size_t at = text.find('\n'); at != std::string_view::npos;
         at = text.find('\n', at + 1))
      line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
      throw ReadError(line_at(parsed.offset),
                      "the XML is not well formed: " + lower_case(parsed.description()));
    }
  }

  CadModel read() && {
    // Files that were joined have several roots.
    for (const Node root : document_) {
      if (root.type() != pugi::node_element) continue;
      if (!is_named(root, "xml")) throw error(root, "the root of G+Smo's XML must be <xml>");
      read_root(root);
    }
    if (model_.is_empty()) throw error(document_.first_child(), "the file has no geometry");
    return std::move(model_).finish();
  }

 private:
  [[nodiscard]] std::size_t line_at(std::ptrdiff_t offset) const {
    return 1 + static_cast<std::size_t>(std::ranges::lower_bound(line_ends_, offset) -
                                        line_ends_.begin());
  }
  [[nodiscard]] std::size_t line_of(Node node) const { return line_at(node.offset_debug()); }
  [[nodiscard]] ReadError error(Node node, const std::string& cause) const {
    return {line_of(node), cause};
  }

  [[nodiscard]] Node child(Node node, const char* name) const {
    const Node found = node.child(name);
    if (found.empty()) throw error(node, fmt::format("<{}> needs a <{}>", node.name(), name));
    return found;
  }

  [[nodiscard]] std::size_t whole(Node node, const char* key, std::size_t most) const {
    const std::optional<std::size_t> value = parse_count(attribute(node, key), most);
    if (!value) {
      throw error(
          node, fmt::format("<{}> needs '{}', as a whole number up to {}", node.name(), key, most));
    }
    return *value;
  }

  /// Comments may divide the text of an element.
  [[nodiscard]] std::vector<Rational> numbers(Node node) const {
    const std::string format = lower_case(attribute(node, "format"));
    const std::string what = fmt::format("<{}>", node.name());
    std::vector<Rational> all;
    std::string code;
    for (const Node part : node) {
      if (part.type() == pugi::node_element) throw error(part, what + " may hold only numbers");
      if (format.empty() || format == "ascii") {
        for (NumberStream in(part.value(), line_of(part)); !in.is_at_end();)
          all.push_back(in.number(what));
      } else {
        code += part.value();
      }
    }
    if (format == "b64float64") return from_base64<double>(std::move(code), line_of(node));
    if (format == "b64float32") return from_base64<float>(std::move(code), line_of(node));
    if (!code.empty()) throw error(node, "the format must be ASCII, B64Float64 or B64Float32");
    return all;
  }

  /// No direction can have more than `most_points`.
  [[nodiscard]] SplineAxis axis_of(Node knots, std::size_t most_points) const {
    const std::size_t degree = whole(knots, "degree", limits::patch_degree);
    SplineAxis axis{static_cast<unsigned>(degree), numbers(knots), {}};
    if (attribute(knots, "mode") == "uniform") {
      const std::size_t count = whole(knots, "csize", most_points);
      if (count <= degree) throw error(knots, "'csize' must be above the degree");
      axis.knots.clear();
      for (std::size_t k = 0; k <= count + degree; ++k)
        axis.knots.emplace_back(Rational(std::clamp(k, degree, count) - degree) / (count - degree));
    }
    return axis;
  }

  /// A rational basis holds a polynomial one, and a tensor basis holds one for each direction.
  [[nodiscard]] std::vector<SplineAxis> axes_of(Node basis, bool is_rational,
                                                std::size_t most_points) const {
    if (is_rational) basis = child(basis, "Basis");
    if (basis.child("Basis").empty()) return {axis_of(child(basis, "KnotVector"), most_points)};
    std::vector<SplineAxis> axes;
    for (const Node own : basis.children("Basis")) {
      if (axes.size() == 2) throw error(own, "a curve or surface has at most two directions");
      axes.push_back(axis_of(child(own, "KnotVector"), most_points));
    }
    return axes;
  }

  /// Why a `Geometry` gives no patches, or nothing.
  [[nodiscard]] std::string obstacle(Node geometry) const {
    const std::string_view type = attribute(geometry, "type");
    if (type.empty()) throw error(geometry, "<Geometry> needs a 'type'");
    if (parameter_count(type) == 0) return printable(type);
    if (!geometry.child("transform").empty()) return fmt::format("{} with a <transform>", type);
    const std::size_t dimension = whole(child(geometry, "coefs"), "geoDim", limits::variables);
    if (dimension == 2 || dimension == 3) return "";
    return fmt::format("{} with {}", type, counted(dimension, "coordinate", "coordinates"));
  }

  /// For a `Geometry` without an obstacle.
  [[nodiscard]] SplineEntity entity_of(Node geometry) const {
    const std::string_view type = attribute(geometry, "type");
    const bool is_rational = type.find("Nurbs") != std::string_view::npos;
    const Node basis = child(geometry, "Basis");
    const Node coefs = child(geometry, "coefs");
    const std::size_t dimension = whole(coefs, "geoDim", 3);
    const std::vector<Rational> values = numbers(coefs);
    const std::size_t count = values.size() / dimension;
    if (count * dimension != values.size()) {
      throw error(coefs, fmt::format("<coefs> has {} numbers, which is no multiple of {}",
                                     values.size(), dimension));
    }
    std::vector<SplineAxis> axes = axes_of(basis, is_rational, count);
    if (axes.size() != parameter_count(type)) {
      throw error(basis,
                  fmt::format("a {} needs {}", type,
                              counted(parameter_count(type), "knot vector", "knot vectors")));
    }
    axes.resize(2);
    const std::vector<Rational> weights =
        is_rational ? numbers(child(basis, "weights")) : std::vector<Rational>(count, 1);
    if (weights.size() != count) {
      throw error(basis.child("weights"),
                  fmt::format("there are {} weights for {} control points", weights.size(), count));
    }
    Spline spline{std::move(axes[0]), std::move(axes[1]), std::vector<ControlPoint>(count)};
    const bool is_by_columns = attribute(coefs, "order") == "coordinates";
    for (std::size_t k = 0; k < count; ++k) {
      spline.points[k].weight = weights[k];
      for (std::size_t i = 0; i < dimension; ++i)
        spline.points[k].position.at(i) = values[is_by_columns ? i * count + k : k * dimension + i];
    }
    transpose_points(spline);
    return {.spline = std::move(spline), .name = name_of(geometry), .is_plane = dimension == 2};
  }

  void read_root(Node root) {
    std::vector<std::size_t> ids;
    for (const Node node : root.children("Geometry")) {
      if (const auto id = parse_count(attribute(node, "id"), limits::exponent)) ids.push_back(*id);
    }
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    for (const Node node : root) {
      if (node.type() != pugi::node_element) continue;
      if (is_named(node, "MultiPatch")) {
        check_multipatch(node, ids);
      } else if (is_named(node, "PlanarDomain")) {
        for (const Node loop : node.children("CurveLoop")) read_curves(loop);
      } else if (is_named(node, "CurveLoop")) {
        read_curves(node);
      } else if (is_named(node, "TrimSurface") || attribute(node, "type") == "TrimSurface") {
        read_geometry(child(node, "Geometry"), node);
      } else if (is_named(node, "Geometry")) {
        read_geometry(node, {});
      } else {
        skip(node, fmt::format("<{}>", printable(node.name())),
             is_named(node, "Mesh") ? SplineModel::Role::shape : SplineModel::Role::aside);
      }
    }
  }

  /// A multipatch only refers to entities that are read where they stand.
  void check_multipatch(Node node, const std::vector<std::size_t>& ids) const {
    const Node patches = child(node, "patches");
    const std::vector<Rational> listed = numbers(patches);
    const bool is_range = attribute(patches, "type") == "id_range";
    if (is_range ? listed.size() != 2 : attribute(patches, "type") != "id_index")
      throw error(patches, "<patches> must be an 'id_range' of two ids, or an 'id_index'");
    for (std::size_t k = 0; k < listed.size(); k += is_range ? 2 : 1) {
      const Rational& first = listed[k];
      const Rational& last = is_range ? listed[k + 1] : first;
      const auto found = std::upper_bound(ids.begin(), ids.end(), last) -
                         std::lower_bound(ids.begin(), ids.end(), first);
      if (found != last - first + 1)
        throw error(patches, "the multipatch lists an id that no <Geometry> has");
    }
  }

  void read_curves(Node loop) {
    for (const Node curve : loop.children("Geometry")) read_geometry(curve, {});
  }

  /// `trimmed` is the `TrimSurface` around it, or null.
  void read_geometry(Node geometry, Node trimmed) {
    if (const std::string what = obstacle(geometry); !what.empty()) return skip(geometry, what);
    SplineEntity entity = entity_of(geometry);
    if (!trimmed.empty()) {
      entity.name = name_of(trimmed);
      try {
        entity.regions = regions_of(child(trimmed, "PlanarDomain"));
      } catch (const ArgumentError& fault) {
        entity.trim_fault = fault.what();
      }
    }
    model_.add(std::move(entity), line_of(geometry));
  }

  /// The first loop is the outer one.
  [[nodiscard]] std::vector<TrimRegion> regions_of(Node domain) const {
    std::vector<TrimRegion> regions;
    for (const Node node : domain.children("CurveLoop")) {
      Loop& loop = regions.emplace_back(TrimRegion{{}, regions.empty()}).loop;
      for (Node curve = child(node, "Geometry"); !curve.empty();
           curve = curve.next_sibling("Geometry")) {
        if (!obstacle(curve).empty() || parameter_count(attribute(curve, "type")) != 1)
          throw ArgumentError(
              fmt::format("line {} has no B-spline or NURBS curve", line_of(curve)));
        loop.push_back(coedge_along(entity_of(curve).spline));
      }
    }
    return regions;
  }

  void skip(Node node, std::string_view what, SplineModel::Role role = SplineModel::Role::shape) {
    model_.skip(name_of(node),
                fmt::format("line {}: G+Smo's {} is not supported", line_of(node), what), role);
  }

  SplineModel model_;
  pugi::xml_document document_;
  std::vector<std::ptrdiff_t> line_ends_;
};

}  // namespace
}  // namespace gismo

bool is_gismo(std::string_view text) {
  const std::size_t root = text.find("<xml");
  return root != std::string_view::npos && text.find_first_of("> \t\n/", root) == root + 4;
}

CadModel read_gismo(std::string_view text, const Reading& reading) {
  return gismo::Reader(text, reading).read();
}

}  // namespace tacit
