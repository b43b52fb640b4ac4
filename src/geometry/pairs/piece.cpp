#include "geometry/pairs/piece.hpp"

#include <algorithm>

namespace tacit::pairs {
namespace {

/// As shares of a rectangle's sides: a line this thin is one of constant parameter, and the face is
/// looked for this far beyond a side.
constexpr double hair = 1e-8;
constexpr std::size_t most_edges = 24;
/// Each leaves a quarter of an edge's sag, at far less cost than halving the piece.
constexpr int chord_halvings = 2;

Bounds rectangle_around(const Extent& extent, double share) {
  const Vector3 low{extent[0], extent[2], 0};
  const Vector3 high{extent[1], extent[3], 0};
  return {low - share * (high - low), high + share * (high - low)};
}

Extent extent_of(const Bounds& box) { return {box.low[0], box.high[0], box.low[1], box.high[1]}; }

/// The parameter that stays the same along an arc, if one does.
std::optional<std::size_t> fixed_axis(const TrimArc& arc, const Extent& hull) {
  for (const std::size_t axis : {0U, 1U}) {
    if (arc.box().high[axis] - arc.box().low[axis] < hair * (hull[2 * axis + 1] - hull[2 * axis]))
      return axis;
  }
  return std::nullopt;
}

Sheath sheath_of(const Quadric& quadric, const PatchNet& net) {
  return {quadric, quadric.on(net).range(), quadric.least_rise(net)};
}

/// How a function changes along one axis of a net. The variation diminishing property carries the
/// sums of the control values' steps over to the function.
struct Trend {
  std::size_t end;  ///< the side that is uphill
  double fall;      ///< the most that it falls on any way there
  double rise;

  Trend(const Net<double>& values, std::size_t axis) {
    Parameters most{};
    values.for_each_line(axis, [&](std::size_t first, std::size_t stride, unsigned degree) {
      Parameters sums{};
      for (std::size_t at = first; at < first + degree * stride; at += stride) {
        const double step = values.values[at + stride] - values.values[at];
        sums[step > 0 ? 1 : 0] += std::abs(step);
      }
      most = {std::max(most[0], sums[0]), std::max(most[1], sums[1])};
    });
    end = most[1] > most[0] ? 1 : 0;
    fall = most.at(1 - end);
    rise = most.at(end);
  }
};

}  // namespace

Piece::Piece(const queries::PreparedFace& face)
    : Piece(face, nullptr, queries::SurfacePiece(face)) {
  is_whole_ = !face.trim().may_cross(extent_of(rectangle_around(face.trim().hull(), -hair)));
}

Piece::Piece(const queries::PreparedFace& face, const Piece* parent, queries::SurfacePiece surface)
    : face_(&face),
      surface_(std::move(surface)),
      net_(has_net() ? surface_.net() : PatchNet()),
      parent_(parent),
      radius_(norm(box().radii)),
      depth_(parent != nullptr && parent->has_net() ? parent->depth_ + 1 : 0),
      is_whole_(surface_.cover() == queries::Cover::whole ||
                (parent != nullptr && parent->is_whole_)) {}

double Piece::looseness() const {
  return is_whole_ && has_net() ? std::clamp(64 * box().radii[2], radius_ / 16, radius_) : radius_;
}

std::vector<Piece> Piece::split() const {
  std::vector<Piece> kept;
  kept.reserve(2);
  for (queries::SurfacePiece& half : surface_.split()) {
    if (half.cover() != queries::Cover::none) kept.push_back(Piece(*face_, this, std::move(half)));
  }
  return kept;
}

void Piece::with_halves(queries::Allowance& allowance,
                        const std::function<void(const std::vector<Piece>&)>& visit) const {
  constexpr std::size_t usual_bytes = 6000;  // of two, with their nets and outlines
  if (halves_.find() == nullptr && !allowance.grants(usual_bytes)) return visit(split());
  visit(halves_.get([this] { return split(); }));
}

Piece::Slopes Piece::slopes_of(const PatchNet& net, const Matrix3& axes) const {
  const auto along = ranges_of(net, position_of(net.values.front()), axes, 1).first;
  const RangeVector normal = cross(along[0], along[1]);
  const double up = std::max(normal[2].low, -normal[2].high);
  const double aside = norm({normal[0].size(), normal[1].size(), 0});
  return {along,
          {std::copysign(1, normal[2].middle()) * sense_of(face_->face()) * axes[2],
           up > 0 ? std::atan2(aside, up) : std::numbers::pi}};
}

NormalCone Piece::normals_of_block() const {
  const BezierSpans& spans = face_->spans();
  const Piece* root = this;
  while (root->parent_ != nullptr) root = root->parent_;
  const std::vector<NormalCone>& all = root->span_normals_.get([&] {
    std::vector<NormalCone> cones;
    for (std::size_t k = 0; k < spans.count(0) * spans.count(1); ++k) {
      const PatchNet& net = spans.net(k / spans.count(1), k % spans.count(1));
      const auto [u, v] = tangents_of(net, {0.5, 0.5}).along;
      cones.push_back(slopes_of(net, axes_along(u, v)).normals);
    }
    return cones;
  });
  // The last station at or before a parameter, or the first at or after it.
  const auto station_of = [&](std::size_t side) {
    const double t = extent().at(side);
    std::size_t low = 0;
    for (std::size_t high = spans.count(side / 2); high - low > 1;) {
      const std::size_t middle = (low + high) / 2;
      const double own = spans.parameter_at(side / 2, static_cast<double>(middle));
      (own < t || (own == t && side % 2 == 0) ? low : high) = middle;
    }
    return low + side % 2;
  };
  const std::array stations{station_of(0), station_of(1), station_of(2), station_of(3)};
  const auto visit_spans = [&](const auto& visit) {
    const auto [i, i_end, j, j_end] = stations;
    for (std::size_t row = i; row < i_end; ++row)
      std::ranges::for_each(std::span(all).subspan(row * spans.count(1) + j, j_end - j), visit);
  };
  NormalCone whole{{}, 0};
  visit_spans([&](const NormalCone& own) { whole.axis = whole.axis + own.axis; });
  whole.axis = normalized(whole.axis);
  visit_spans([&](const NormalCone& own) {
    whole.tilt = std::max(whole.tilt, whole.angle_to(own) + own.tilt);
  });
  return whole;
}

const Piece::Slopes& Piece::slopes() const {
  return slopes_.get([this] {
    return has_net() ? slopes_of(net_, box().axes) : Slopes{{}, normals_of_block()};
  });
}

/// At such a minimum the way to the point is normal to each derivative that has no jump.
bool Piece::may_face(const OrientedBox& other) const {
  if (!has_net()) return true;
  RangeVector ways;
  for (std::size_t k = 0; k < 3; ++k) {
    const double offset = dot(box().axes.at(k), other.centre - box().centre);
    ways[k] = Range{offset, offset}.widened(
        bound_slack * (box().radii[k] + other.reach_along(box().axes.at(k))) + face_->noise());
  }
  const std::array<bool, 4>& creases = surface_.model()->creases;
  const auto may_vanish = [&](std::size_t k) {
    return creases.at(2 * k) || creases.at(2 * k + 1) ||
           dot(slopes().along.at(k), ways).contains(0);
  };
  return may_vanish(0) && may_vanish(1);
}

std::optional<SurfacePoint> Piece::middle() const {
  if (!has_net() || !surface_.model()->is_middle_on_face) return std::nullopt;
  const auto& [position, along] = surface_.model()->middle;
  return SurfacePoint{position, sense_of(face_->face()) * normalized(cross(along[0], along[1]))};
}

/// Those that may meet the rectangle. One that is not along a parameter is cut to about its size.
const Piece::Arcs& Piece::arcs() const {
  return arcs_.get([this] {
    Arcs open;
    if (parent_ != nullptr) {
      open = parent_->arcs();
    } else {
      for (const Coedge& coedge : face_->trim().path()) {
        for (TrimArc& arc : arcs_of(coedge))
          open.push_back(std::make_shared<const TrimArc>(std::move(arc)));
      }
    }
    const Bounds near = rectangle_around(surface_.extent(), 4 * hair);
    const Bounds around = rectangle_around(surface_.extent(), 0.5);
    Arcs kept;
    while (!open.empty()) {
      const std::shared_ptr<const TrimArc> arc = std::move(open.back());
      open.pop_back();
      const Bounds& box = arc->box();
      if (!box.meets(near)) continue;
      const bool is_tiny = box.high[0] - box.low[0] < 8 * arc->noise()[0] ||
                           box.high[1] - box.low[1] < 8 * arc->noise()[1];
      if ((around.contains(box.low) && around.contains(box.high)) || is_tiny ||
          !(arc->sag()[0] < HUGE_VAL) || fixed_axis(*arc, face_->trim().hull())) {
        kept.push_back(arc);
      } else {
        for (TrimArc& half : arc->halves())
          open.push_back(std::make_shared<const TrimArc>(std::move(half)));
      }
    }
    return kept;
  });
}

/// The curve of the net over a thin rectangle of the face's parameters, with that width as an
/// error.
PatchNet Piece::line_through(const Bounds& rectangle, std::size_t axis) const {
  const Extent extent = surface_.extent();
  const auto share_of = [&](std::size_t k, double t) {
    // The face's parameter is within 3% of linear in the share, so each round gains a digit.
    double share = 0;
    double step = 1;
    t = std::clamp(t, extent[2 * k], extent[2 * k + 1]);
    for (int round = 0; round < 16 && std::abs(step) > 1e-13; ++round) {
      step = (t - surface_.place_at({share, share})[k]) / (extent[2 * k + 1] - extent[2 * k]);
      share = std::clamp(share + step, 0.0, 1.0);
    }
    return share;
  };
  PatchNet part = net_;
  for (const std::size_t k : {0U, 1U})
    part.narrow(k, share_of(k, rectangle.low[k]) - 1e-12, share_of(k, rectangle.high[k]) + 1e-12);
  PatchNet line{{part.degree(1 - axis), 0, {}}, part.bounds};
  part.for_each_line(axis, [&](std::size_t first, std::size_t stride, unsigned degree) {
    const PatchNet::Tuple& own = line.values.emplace_back(part.values[first]);
    for (std::size_t k = 0; k < std::size_t{4} * degree; ++k) {
      const double difference =
          std::abs(part.values[first + (k / 4 + 1) * stride][k % 4] - own[k % 4]);
      line.bounds[k % 4].error =
          std::max(line.bounds[k % 4].error, part.bounds[k % 4].error + difference);
    }
  });
  return line;
}

/// It is exact along a parameter and on a plane. Elsewhere it is the chord, with the sag as an
/// error.
PatchNet Piece::edge_along(const TrimArc& arc) const {
  if (const auto axis = fixed_axis(arc, face_->trim().hull()))
    return line_through(arc.box(), *axis);
  PatchNet edge;
  double error = face_->noise();
  if (face_->face().surface.kind == SurfaceKind::plane && arc.sag()[0] < HUGE_VAL) {
    const auto [origin, along] = face_->face().at({0, 0});
    for (const auto& point : arc.net().values) {
      const Vector3 own = point[2] * origin + point[0] * along[0] + point[1] * along[1];
      edge.values.push_back(std::copysign(1, point[2]) *
                            PatchNet::Tuple{{own[0], own[1], own[2], point[2]}});
    }
    error += 2 * (arc.noise()[0] * norm(along[0]) + arc.noise()[1] * norm(along[1]));
  } else {
    const queries::EdgePiece piece(*face_, arc);
    for (const Vector3& own : {piece.start(), piece.start() + piece.chord()})
      edge.values.push_back({{own[0], own[1], own[2], 1}});
    error += piece.sag();
  }
  edge.m = static_cast<unsigned>(edge.values.size() - 1);
  edge.measure();
  edge.bounds[0].error = error * edge.bounds[3].magnitude;  // `Quadric::on` takes their sum
  return edge;
}

void Piece::add_chords(const TrimArc& arc, int halvings, std::vector<PatchNet>& chords) const {
  if (halvings == 0 || !arc.can_be_refined()) return chords.push_back(edge_along(arc));
  for (const TrimArc& half : arc.halves()) add_chords(half, halvings - 1, chords);
}

const Piece::Outline& Piece::outline() const {
  return outline_.get([this] {
    Outline own;
    const PatchNet& patch = net_;
    const bool is_inner = surface_.cover() == queries::Cover::whole;
    if (surface_.model()->is_middle_on_face)
      own.points.push_back(surface_.model()->middle.position);
    own.is_known = is_inner || arcs().size() <= most_edges;
    if (!own.is_known) return own;
    for (const auto& arc : is_inner ? Arcs() : arcs()) {
      const PatchNet& edge = own.edges.emplace_back(edge_along(*arc));

      const bool is_chord = face_->face().surface.kind != SurfaceKind::plane &&
                            !fixed_axis(*arc, face_->trim().hull());
      if (is_chord) {
        add_chords(*arc, chord_halvings, own.finer);
      } else {
        own.finer.push_back(edge);
      }
      const Segment& chord = own.chords.emplace_back(
          Segment{position_of(edge.values.front()), position_of(edge.values.back())});
      own.points.insert(own.points.end(), {chord.from, chord.to});
      own.middles.push_back(position_of(edge.jet({0.4871, 0}).value));
    }
    const Extent extent = surface_.extent();
    const Extent within = extent_of(rectangle_around(extent, -hair));
    const Extent beyond = extent_of(rectangle_around(extent, 2 * hair));
    for (const auto& [i, j] : {std::pair(0U, 0U), {0U, 1U}, {1U, 0U}, {1U, 1U}}) {
      Extent side = within;
      side.at(2 * i) = side.at(2 * i + 1) = beyond.at(2 * i + j);
      own.is_open.at(i).at(j) = is_inner || face_->trim().meets(side);
      own.has_corner.at(i).at(j) =
          is_inner || face_->decide({beyond.at(i), beyond.at(2 + j)}) == true;
      if (own.has_corner.at(i).at(j))
        own.points.push_back(position_of(patch.at(i * patch.m, j * patch.n)));
    }
    for (std::size_t k = 0; k < patch.values.size(); ++k) {
      const double product = patch.at(k / (patch.n + 1), 0)[3] * patch.at(0, k % (patch.n + 1))[3];
      own.twist =
          std::max(own.twist, std::abs(std::log(patch.values[k][3] * patch.at(0, 0)[3] / product)));
    }
    return own;
  });
}

Range Piece::values_at_points(const Quadric& g) const {
  Range values;
  for (const Vector3& point : points()) values.add(g.at(point));
  return values;
}

const Sheath& Piece::skin() const {
  return skin_.get([this] {
    Sheath own = sheath_of(quadric_near(net_), net_);
    if (sense_of(face_->face()) < 0) {
      own.quadric = -own.quadric;
      own.values = -1 * own.values;
    }
    return own;
  });
}

const std::vector<Sheath>& Piece::walls() const {
  return walls_.get([this] {
    constexpr std::size_t most_walls = 8;
    std::vector<Sheath> all;
    if (outline().edges.size() > most_walls) return all;
    for (const PatchNet& edge : outline().edges) {
      const double length =
          norm(position_of(edge.values.back()) - position_of(edge.values.front()));
      if (length < radius_ / 256) continue;
      const Vector3 up = length / 4 * box().axes[2];
      PatchNet ruled{{edge.m, 1, {}}, {}};
      for (const PatchNet::Tuple& point : edge.values) {
        for (const double side : {-point[3], point[3]})
          ruled.values.push_back(point + side * PatchNet::Tuple{{up[0], up[1], up[2], 0}});
      }
      ruled.measure();
      all.push_back(sheath_of(quadric_near(ruled), ruled));
    }
    return all;
  });
}

double Piece::highest_on_edges(const Quadric& g) const {
  double most = outline().is_known ? -HUGE_VAL : HUGE_VAL;
  for (const PatchNet& edge : outline().finer) most = std::max(most, g.on(edge).range().high);
  return most;
}

/// From any point of the piece, a walk uphill along one axis and then the other ends on an edge or
/// at a corner. So the function is highest there, but for what it may fall on the way.
double Piece::highest(const Quadric& g, double play) const {
  const ControlValues& values = g.on(net_);
  const Range all = values.range();
  if ((is_whole_ && play == 0) || !outline().is_known) return all.high + play;
  const Outline& own = outline();
  const std::array trends{Trend(values.net, 0), Trend(values.net, 1)};
  const double doubt = values.error + 16 * own.twist * all.radius();
  const double corner =
      own.has_corner.at(trends[0].end).at(trends[1].end)
          ? values.net.at(trends[0].end * values.net.m, trends[1].end * values.net.n) + play
          : -HUGE_VAL;
  const double on_edges = highest_on_edges(g) - play;
  double least = all.high + play;
  for (const std::size_t axis : {0U, 1U}) {
    const Trend& first = trends.at(axis);
    const Trend& second = trends.at(1 - axis);
    // On a level stretch, a walk may go far before it comes to an edge.
    if (first.rise < 4 * play) continue;
    if (!own.is_open.at(axis).at(first.end)) {
      least = std::min(least, on_edges + first.fall + doubt);
    } else if (second.rise >= 4 * play) {
      least = std::min(least, std::max(on_edges, corner) + first.fall + second.fall + doubt);
    }
  }
  return least;
}

}  // namespace tacit::pairs
