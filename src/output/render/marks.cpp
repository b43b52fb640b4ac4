#include "output/render/marks.hpp"

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "geometry/nets/bounds.hpp"
#include "geometry/nets/range.hpp"
#include "geometry/pairs/segments.hpp"
#include "output/records/json_splitter.hpp"

#include <tacit/errors.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>

namespace tacit {
namespace {

using MarkKind = RenderMark::Kind;

/// How much of each pixel the marks of one kind cover, and their white rim.
class MarkLayer {
 public:
  explicit MarkLayer(Picture& picture)
      : picture_(picture), covers_(std::size_t{picture.width} * picture.height) {}

  /// A round dab, in pixels.
  void dab(const Vector3& centre, double radius, double opacity) {
    const double reach = radius + rim + 1;
    const auto pixels = [&](double at, unsigned count) {
      return std::pair(static_cast<std::size_t>(std::clamp<double>(at - reach, 0, count)),
                       static_cast<std::size_t>(std::clamp<double>(at + reach + 1, 0, count)));
    };
    const auto [left, right] = pixels(centre[0], picture_.width);
    const auto [top, bottom] = pixels(centre[1], picture_.height);
    for (std::size_t row = top; row < bottom; ++row) {
      for (std::size_t column = left; column < right; ++column) {
        const double room = radius + 0.5 -
                            std::hypot(static_cast<double>(column) - centre[0],
                                       static_cast<double>(row) - centre[1]);
        const auto cover = [&](double own) {
          return static_cast<std::uint8_t>(255 * opacity * std::clamp(own, 0.0, 1.0));
        };
        auto& [ink, paper] = covers_[row * picture_.width + column];
        ink = std::max(ink, cover(room));
        paper = std::max(paper, cover(opacity < 1 ? 0 : room + rim));
      }
    }
  }

  void paint(const std::array<int, 3>& colour) {
    for (std::size_t k = 0; k < 3 * covers_.size(); ++k) {
      const auto [ink, paper] = covers_[k / 3];
      const int pale = picture_.rgb[k] + (255 - picture_.rgb[k]) * paper / 255;
      picture_.rgb[k] = static_cast<std::uint8_t>(pale + (colour.at(k % 3) - pale) * ink / 255);
    }
  }

 private:
  static constexpr double rim = 1;

  Picture& picture_;
  std::vector<std::array<std::uint8_t, 2>> covers_;
};

/// From a record of `meet`, `clearance` or `overlaps`. Throws `nlohmann::json::exception`.
std::optional<RenderMark> mark_in(const nlohmann::json& record) {
  if (record.contains("depth"))
    return RenderMark::of(
        Clearance{.relation = Clearance::Relation::clash, .point = record.at("point")});
  for (const auto relation : {Clearance::Relation::apart, Clearance::Relation::touch}) {
    if (record.value("relation", "") == to_string(relation))
      return RenderMark::of(Clearance{.relation = relation, .points = record.at("points")});
  }
  for (const auto kind : {Meeting::Kind::arc, Meeting::Kind::loop, Meeting::Kind::contact}) {
    if (record.value("kind", "") == to_string(kind))
      return RenderMark::of(Meeting{
          .kind = kind, .is_spread = record.value("spread", false), .points = record.at("points")});
  }
  return std::nullopt;
}

}  // namespace

RenderMark RenderMark::of(const Meeting& meeting) {
  RenderMark mark{
      meeting.kind == Meeting::Kind::contact ? Kind::contact : Kind::curve, {}, !meeting.is_spread};
  for (const Meeting::Point& row : meeting.points) mark.points.push_back({row[0], row[1], row[2]});
  return mark;
}

RenderMark RenderMark::of(const Clearance& pair) {
  if (pair.relation == Clearance::Relation::clash) return {Kind::clash, {pair.point}};
  if (pair.relation == Clearance::Relation::touch) return {Kind::contact, {pair.points[0]}};
  return {Kind::gap, {pair.points[0], pair.points[1]}};
}

std::vector<RenderMark> read_marks(const std::filesystem::path& file) {
  const StoredBytes text(file);
  JsonSplitter splitter(text);
  std::vector<RenderMark> marks;
  while (const std::optional<JsonSplitter::Value> value = splitter.next()) {
    std::optional<RenderMark> mark;
    try {
      mark = mark_in(nlohmann::json::parse(text.read(value->place.offset, value->place.size)));
    } catch (const nlohmann::json::exception&) {
      mark.reset();
    }
    if (!mark)
      throw InputError(
          file.string(), value->line,
          "this is no record of meet, clearance or overlaps; write them with --format json");
    marks.push_back(*std::move(mark));
  }
  return marks;
}

void draw_marks(std::span<const RenderMark> marks, const Camera& camera,
                const std::function<bool(const Vector3&)>& is_hidden, Picture& picture,
                const Control& control) {
  // By kind: black, orange, blue and red. The later ones lie on top.
  constexpr std::array<std::array<int, 3>, 4> colours{
      {{0, 0, 0}, {255, 140, 0}, {0, 60, 255}, {230, 0, 0}}};
  constexpr std::array dot_radii{2.0, 3.0, 3.0, 6.0};
  constexpr double lift = 4;  // in rays: what is this far before a curve does not hide it
  const double pen = std::max(1.0, std::min(picture.width, picture.height) / 600.0);
  const auto in_pixels = [&](const Vector3& point) {
    return (camera.to_screen(point) - Vector3{0.5, 0.5, 0}) / 2.0;
  };
  const Bounds frame{{-8 * pen, -8 * pen, -HUGE_VAL},
                     {picture.width + 8 * pen, picture.height + 8 * pen, HUGE_VAL}};
  const auto draw_line = [&](const pairs::Segment& line, bool may_hide, MarkLayer& layer) {
    const pairs::Segment seen{in_pixels(line.from), in_pixels(line.to)};
    const Vector3 way = seen.to - seen.from;
    Range shares{0, 1};
    if (!frame.clip(seen.from, way, shares.low, shares.high)) return;
    const auto count = 1 + static_cast<int>(4 * shares.radius() * std::hypot(way[0], way[1]));
    for (int k = 0; k <= count; ++k) {
      const double share = std::lerp(shares.low, shares.high, 1.0 * k / count);
      const bool is_faint =
          may_hide && is_hidden(line.at(share) - lift * camera.spacing() * camera.forward());
      layer.dab(seen.at(share), is_faint ? 0.7 * pen : pen, is_faint ? 0.45 : 1);
    }
  };
  for (std::size_t kind = 0; kind < colours.size(); ++kind) {
    std::optional<MarkLayer> layer;
    for (const auto& [own, points, is_line] : marks) {
      if (own != static_cast<MarkKind>(kind)) continue;
      checkpoint(control);
      if (!layer) layer.emplace(picture);
      for (std::size_t k = 0; k < points.size(); ++k) {
        if (!(squared(Vector3{points[k]}) < 1e200))
          throw ArgumentError("a mark needs finite points");
        if (is_line && k > 0)
          draw_line({{points[k - 1]}, {points[k]}}, own != MarkKind::gap, *layer);
        if (!is_line || points.size() == 1 || own == MarkKind::gap)
          layer->dab(in_pixels({points[k]}), pen * dot_radii.at(kind), 1);
      }
    }
    if (layer) layer->paint(colours.at(kind));
  }
}

}  // namespace tacit
