#include "solid/rules/pieces.hpp"

#include "geometry/faces/nearest_point.hpp"

namespace tacit::solid {
namespace {

/// The terms of a degree, as a share of the remainder that is allowed.
constexpr double negligible = 0.25;

std::optional<double> look_up(const KnownSizes& sizes, std::uint32_t number) {
  const auto found = std::ranges::find(sizes, number, &KnownSizes::value_type::first);
  return found == sizes.end() ? std::nullopt : std::optional(found->second);
}

/// The poles that have a say in a point of the surface, or a like measure of its cost.
double pole_count(const Surface& surface) {
  const auto along = [&](std::size_t axis) {
    const auto [spline, direction] = surface.spline_along(axis);
    return spline != nullptr ? spline->degrees.at(direction) + 1.0 : 2.0;
  };
  return along(0) * along(1);
}

void add_pieces(PartFace& face, const Nurbs& curve, double from, double to, std::size_t& halvings,
                std::vector<EdgePiece>& pieces, int depth = 0) {
  constexpr int most_depth = 24;
  // A piece turns by at most about 40 degrees, so that a quartic of it loses little at order 7.
  constexpr double most_bend = 0.2;
  face.effort.spend(Effort::of_pole * pole_count(face.face.surface));
  const Enclosure<1> parameters =
      enclose(curve, TaylorModel<1>::ramp(0, from, to), TaylorModel<1>());
  const Enclosure<1> points = enclose(face.face, parameters[0], parameters[1]);
  const bool is_straight =
      points.beyond(2) <= most_bend * norm(points.term(1)) + 10 * face.accuracy;
  if (depth == most_depth || halvings == 0 ||
      (is_straight && points.remainder() <= face.accuracy)) {
    pieces.emplace_back(points, face.memory);
    return;
  }
  --halvings;
  add_pieces(face, curve, from, (from + to) / 2, halvings, pieces, depth + 1);
  add_pieces(face, curve, (from + to) / 2, to, halvings, pieces, depth + 1);
}

}  // namespace

FacePiece* FacePiece::make(PartFace& owner, const Extent& extent, FacePiece* parent) {
  owner.effort.spend(Effort::of_piece);
  const bool is_uncut =
      (parent != nullptr && parent->is_within_face_) || !owner.trim.may_cross(extent);
  const std::optional<bool> has_centre =
      parent != nullptr && parent->is_within_face_
          ? true
          : owner.trim.decide({(extent[0] + extent[1]) / 2, (extent[2] + extent[3]) / 2});
  if (is_uncut && has_centre == false) return nullptr;
  auto* piece =
      new (owner.memory->allocate(sizeof(FacePiece), alignof(FacePiece))) FacePiece(owner);
  piece->extent = extent;
  piece->parent = parent;
  piece->is_on_face = has_centre == true;
  piece->is_within_face_ = is_uncut && piece->is_on_face;
  if (parent != nullptr)
    std::tie(piece->sheet, piece->depth_) = std::pair(parent->sheet, parent->depth_ + 1);

  if (parent != nullptr) piece->source_ = parent->source_;
  Enclosure<2> points = piece->enclosure();
  if (piece->source_ == nullptr && points.remainder() <= owner.accuracy) {
    piece->source_ = piece;
    for (TaylorModel<2>& x : points) x.shorten(negligible * owner.accuracy);
    piece->keep(points);
  }
  piece->centre = points.term(0);
  const std::array sides{points.term(1), points.term(2)};
  const std::size_t longer = squared(sides[0]) > squared(sides[1]) ? 0 : 1;
  Vector3 normal = normalized(cross(sides[0], sides[1]));
  const Vector3 first =
      squared(sides.at(longer)) > 0 ? normalized(sides.at(longer)) : Vector3{1, 0, 0};
  if (!(std::abs(dot(normal, first)) < 1e-14 && squared(normal) > 0.5))
    normal = perpendicular_to(first);
  piece->axes = {first, cross(normal, first), normal};
  piece->radii = points.reach_along(piece->axes);
  const double skew = 1e-13 * norm(piece->radii);  // of the axes
  for (double& own : piece->radii) own = own + skew < 1e100 ? own + skew : 1e100;
  // The terms of u² and of v² say how much each direction bends.
  constexpr double most_bend = 0.1;
  const std::array bends{norm(points.term(3)), norm(points.term(5))};
  const std::size_t shorter = 1 - longer;
  const bool is_curled = bends.at(shorter) > most_bend * norm(sides.at(shorter)) &&
                         bends.at(shorter) > 2 * bends.at(longer) + norm(points.term(4));
  piece->cut_axis_ = is_curled ? shorter : longer;
  piece->is_blurred_ = parent != nullptr && points.remainder() < 1e100 &&
                       points.remainder() > 4 * norm(sides.at(longer)) &&
                       piece->radius() > 0.9 * parent->radius() && piece->depth_ > 8;
  if (!(points.remainder() < piece->radii[0] / 10) && piece->depth_ % 4 == 3)
    piece->cut_axis_ = 1 - piece->cut_axis_;
  return piece;
}

void FacePiece::assign_to(std::uint32_t number) {
  sheet = number;
  for (FacePiece* half : known_halves()) half->assign_to(number);
}

Enclosure<2> FacePiece::enclosure() const {
  if (source_ == nullptr) {
    owner->effort.spend(Effort::of_pole * pole_count(owner->face.surface));
    return enclose(owner->face, TaylorModel<2>::ramp(0, extent[0], extent[1]),
                   TaylorModel<2>::ramp(1, extent[2], extent[3]));
  }
  Enclosure<2> points = *source_->points_;
  for (unsigned variable = 0; variable < 2 && source_ != this; ++variable) {
    const auto range = [variable](const Extent& own) {
      return std::pair(own.at(2 * variable), own.at(2 * variable + 1));
    };
    const auto [low, high] = range(source_->extent);
    const auto [from, to] = range(extent);
    if (from == low && to == high) continue;
    // The rounding of the shares below moves the parameter by less than this.
    const double slip = 0x1p-50 * (std::abs(low) + std::abs(high)) / (high - low);
    for (TaylorModel<2>& x : points) {
      x.bound.error += slip * TaylorModel<2>::order * x.beyond(1);
      narrow(x, variable, (from - low + (to - high)) / (high - low), (to - from) / (high - low));
    }
  }
  // A small piece is nearly a quadric, whose products are cheap.
  for (TaylorModel<2>& x : points) x.shorten(negligible * owner->accuracy);
  return points;
}

bool FacePiece::may_meet_cube(const Vector3& middle, double half) const {
  // The separating-axis test. All six axes are tried without a branch, which would be mispredicted.
  const Vector3 offset = middle - centre;
  double gap = -HUGE_VAL;
  for (std::size_t k = 0; k < 3; ++k) {
    const Vector3& axis = axes[k];
    const double width = dot({half, half, half}, sizes_of(axis));
    const double half_side = dot(radii, sizes_of({axes[0][k], axes[1][k], axes[2][k]}));
    gap = std::max({gap, std::abs(dot(axis, offset)) - (radii[k] + width),
                    std::abs(offset[k]) - (half_side + half)});
  }
  return gap <= 0;
}

SurfacePoint FacePiece::at(double s, double t) const {
  return owner->at({std::lerp(extent[0], extent[1], s), std::lerp(extent[2], extent[3], t)});
}

std::span<FacePiece* const> FacePiece::halves() {
  if (std::exchange(is_halved_, true)) return known_halves();
  for (const Extent& half : halves_of(extent, cut_axis_)) {
    if (FacePiece* piece = make(*owner, half, this)) halves_.at(half_count_++) = piece;
  }
  return known_halves();
}

double FacePiece::size_of(std::uint32_t number, const Trivariate& f, double wanted, int halvings) {
  if (const std::optional<double> known = look_up(sizes_, number)) return *known;
  for (const FacePiece* larger = parent; larger != nullptr; larger = larger->parent) {
    const double known = look_up(larger->sizes_, number).value_or(HUGE_VAL);
    if (known < HUGE_VAL) return known;
  }
  if (is_on_face && !(std::abs(f.at(centre)) <= wanted)) return HUGE_VAL;
  // The box gives a bound at a tenth of the cost. A loose one would make for small cells.
  const Expansion local(f, centre);
  double size =
      std::abs(local.value()) + reach_along(local.gradient()) + local.curved_part(radius());
  if (!(size <= wanted / 4)) {
    if (source_ == nullptr && points_ == nullptr) keep(enclosure());
    owner->effort.spend(Effort::of_bound);
    size = size_on(f, points_ != nullptr ? *points_ : enclosure());
  }
  if (size > wanted && halvings > 0 && can_be_halved()) {
    size = 0;
    for (FacePiece* half : halves()) {
      if (size <= wanted) size = std::max(size, half->size_of(number, f, wanted, halvings - 1));
    }
  }
  // A failure deep in a search says little about a search that starts there.
  if (size <= wanted || halvings > 1) sizes_.emplace_back(number, size <= wanted ? size : HUGE_VAL);
  return size <= wanted ? size : HUGE_VAL;
}

std::optional<bool> FacePiece::passes(const Vector3& point, double near, double far) {
  // At a pole, all pieces around it stay near the point, however often they are halved.
  int halvings = 1000;
  return passes(point, near, far, halvings);
}

std::optional<bool> FacePiece::passes(const Vector3& point, double near, double far,
                                      int& halvings) {
  if (distance(point) > far) return false;
  if (is_on_face && norm(centre - point) < near) return true;
  if (radius() < (near - far) / 64 || !can_be_halved() || --halvings < 0) return std::nullopt;
  std::optional<bool> answer = false;
  for (FacePiece* half : halves()) {
    const std::optional<bool> own = half->passes(point, near, far, halvings);
    if (own == true) return true;
    if (!own) answer = std::nullopt;
  }
  return answer;
}

EdgePiece::EdgePiece(const Enclosure<1>& enclosure, std::pmr::memory_resource* memory,
                     const EdgePiece* parent)
    : points(enclosure),
      middle(points.term(0)),
      along(points.term(1)),
      bulge(points.beyond(2)),
      remainder(points.remainder()),
      parent_(parent),
      memory_(memory),
      sizes_(memory) {
  if (parent != nullptr) std::tie(edge, side) = std::pair(parent->edge, parent->side);
}

double EdgePiece::foot_of(const Vector3& point) const {
  constexpr double step = 1e-4;
  const auto curve = [&](const Parameters& t) {
    const Vector3 here = at(t[0]);
    return Tangents{here, {(at(t[0] + step) - here) / step, Vector3{}}};
  };
  return descend(curve, point, {place_of(point), 0}, {-1, 1, 0, 0}, bulge / 100)[0];
}

std::span<EdgePiece> EdgePiece::halves() {
  if (halves_ != nullptr) return {halves_, 2};
  halves_ = std::pmr::polymorphic_allocator<>(memory_).allocate_object<EdgePiece>(2);
  for (int k = 0; k < 2; ++k) {
    Enclosure<1> half = points;
    for (TaylorModel<1>& x : half) narrow<0, TaylorModel<1>::order>(x, k - 0.5, 0.5);
    new (halves_ + k) EdgePiece(half, memory_, this);
  }
  return {halves_, 2};
}

double EdgePiece::size_of(std::uint32_t number, const Trivariate& f, double wanted) {
  if (const std::optional<double> known = look_up(sizes_, number)) return *known;
  for (const EdgePiece* longer = parent_; longer != nullptr; longer = longer->parent_) {
    const double known = look_up(longer->sizes_, number).value_or(HUGE_VAL);
    if (known <= wanted) return known;
  }
  return sizes_.emplace_back(number, size_on(f, points)).second;
}

std::vector<EdgePiece> pieces_along(PartFace& face, const Coedge& coedge) {
  // Twenty halvings isolate the place where the curve crosses a knot line, even at a crease.
  constexpr std::size_t halvings_per_knot = 20;
  const std::vector<double> stops = stops_of(coedge);
  std::size_t knots = 10 + stops.size();
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (const auto [spline, direction] = face.face.surface.spline_along(axis); spline != nullptr)
      knots += spline->knots.at(direction).size();
  }
  std::size_t halvings = halvings_per_knot * knots;
  std::vector<EdgePiece> pieces;
  for (std::size_t k = 1; k < stops.size(); ++k)
    add_pieces(face, coedge.curve, stops[k - 1], stops[k], halvings, pieces);
  return pieces;
}

}  // namespace tacit::solid
