#include <tacit/cut_cells.hpp>

#include "base/parallel.hpp"
#include "base/standard_floats.hpp"
#include "solid/query/contacts.hpp"
#include "solid/query/cut_box.hpp"
#include "solid/query/solid.hpp"
#include "solid/rules/builder.hpp"

#include <tacit/errors.hpp>

namespace tacit {
namespace {

using Counts = std::array<std::size_t, 3>;

/// Adds one body to the cells. It halves a block of them until that has one side, or is one cell.
class BodyCutter {
 public:
  BodyCutter(const Solid& solid, const solid::Contacts& contacts, std::uint32_t place,
             const Bounds& box, const Counts& counts, CutCells& cells, const Control& control)
      : solid_(solid),
        data_(solid.data()),
        contacts_(contacts),
        place_(place),
        body_(data_.bodies[place]),
        part_(body_.part().layout()),
        box_(box),
        counts_(counts),
        cells_(cells),
        control_(control) {}

  void add(const Counts& first, const Counts& last) const {
    const Bounds block{node(first), node(last)};
    const std::optional<bool> side = block.meets(body_.box()) ? side_of(block) : false;
    if (side == false) return;
    const std::size_t axis = std::ranges::max(
        std::array{0UL, 1UL, 2UL}, {}, [&](std::size_t k) { return last.at(k) - first.at(k); });
    if (side) return fill(first, last);
    if (last.at(axis) - first.at(axis) == 1) return cut(block, place_of(first));
    Counts lower = last;
    Counts upper = first;
    lower.at(axis) = upper.at(axis) = (first.at(axis) + last.at(axis)) / 2;
    add(first, lower);
    add(upper, last);
  }

 private:
  [[nodiscard]] Vector3 node(const Counts& index) const {
    Vector3 point;
    for (std::size_t k = 0; k < 3; ++k)
      point[k] = std::lerp(box_.low[k], box_.high[k],
                           static_cast<double>(index.at(k)) / static_cast<double>(counts_.at(k)));
    return point;
  }
  [[nodiscard]] std::size_t place_of(const Counts& index) const {
    return (index[0] * counts_[1] + index[1]) * counts_[2] + index[2];
  }

  [[nodiscard]] Bounds own_box(const Bounds& block) const {
    const Frame back{body_.own_point({}), transposed(body_.placement().motion.axes)};
    return body_.is_moved() ? back.apply(block) : block;
  }

  [[nodiscard]] std::optional<bool> side_of(const Bounds& block) const {
    const Bounds own = own_box(block);
    std::array<bool, 2> seen{!part_.box.contains(own.low) || !part_.box.contains(own.high), false};
    const bool is_one =
        part_.visit_cells(own.within(part_.box), [&](solid::Rule rule, const Bounds& common) {
          const std::optional<bool> side = solid::CutBox(part_, rule, common).side();
          if (side) seen.at(*side ? 1 : 0) = true;
          return side && !(seen[0] && seen[1]);
        });
    return is_one ? std::optional(seen[1]) : std::nullopt;
  }

  void fill(const Counts& first, const Counts& last) const {
    for (std::size_t i = first[0]; i < last[0]; ++i) {
      for (std::size_t j = first[1]; j < last[1]; ++j) {
        for (std::size_t k = first[2]; k < last[2]; ++k) cells_.fractions[place_of({i, j, k})] = 1;
      }
    }
  }

  /// Clips a box in the body's coordinates to a cell of the grid.
  [[nodiscard]] solid::Limits limits_of(const Bounds& box, const Bounds& cell) const {
    solid::Limits limits(body_, box);
    // In the coordinates of a turned part, the cell is no box.
    if (body_.is_moved() && own_box(cell).volume() > (1 + 1e-9) * cell.volume())
      limits.keep_within(cell);
    return limits;
  }

  [[nodiscard]] solid::Cut integrals(solid::Rule rule, const Bounds& box,
                                     const solid::Limits& limits, const Bounds& cell,
                                     bool with_boundary) const {
    solid::CutBox cut(part_, rule, box);
    cut.impose(limits);
    return cut.integrals(
        cut.accuracy_for(cell.volume(), contacts_.roles_of(place_), data_.tolerance), with_boundary,
        control_);
  }

  /// The volume of the body within a box and a cell, outside all earlier bodies.
  [[nodiscard]] double volume_alone(solid::Rule rule, const Bounds& box, const Bounds& cell) const {
    if (solid::CutBox(part_, rule, box).side() == false) return 0;
    solid::Limits limits = limits_of(box, cell);
    const Bounds placed = body_.placement().motion.apply(box).within(cell);
    bool is_simple = true;
    bool is_covered = false;
    data_.body_boxes.visit_where(
        [&](const Bounds& other) { return !is_covered && other.meets(placed); },
        [&](std::uint32_t k) {
          if (k >= place_ || contacts_.implies({place_, true}, rule, box, {k, false})) return;
          is_covered = contacts_.implies({place_, true}, rule, box, {k, true});
          is_simple = is_simple && !is_covered && limits.leave_out(data_.bodies[k]);
        });
    if (is_covered) return 0;
    if (is_simple) return integrals(rule, box, limits, cell, false).volume;
    if (box.diagonal() < data_.tolerance) return 0;  // it lies within the tolerance of a face
    const Vector3 sides = box.high - box.low;
    const auto axis = static_cast<std::size_t>(std::ranges::max_element(sides) - sides.begin());
    std::array halves{box, box};
    halves[0].high[axis] = halves[1].low[axis] = box.centre()[axis];
    return volume_alone(rule, halves[0], cell) + volume_alone(rule, halves[1], cell);
  }

  /// Whether other bodies are shown to fill the rest of a cell.
  [[nodiscard]] bool is_filled(const Bounds& cell) const {
    const Bounds own = own_box(cell);
    if (data_.bodies.size() == 1 || !part_.box.contains(own.low) || !part_.box.contains(own.high))
      return false;
    for (std::size_t k = 0; k < 8; ++k) {
      const auto corner = [&](std::size_t axis) {
        return ((k >> axis & 1) != 0 ? cell.high : cell.low)[axis];
      };
      if (!solid_.contains({corner(0), corner(1), corner(2)})) return false;
    }
    const auto is_rest_filled = [&](solid::Rule rule, const Bounds& box) {
      bool is_so = solid::CutBox(part_, rule, box).side() == true;
      data_.body_boxes.visit_where(
          [&](const Bounds& other) { return !is_so && other.meets(cell); },
          [&](std::uint32_t k) {
            is_so = k != place_ && contacts_.implies({place_, false}, rule, box, {k, true});
          });
      return is_so;
    };
    return part_.visit_cells(own, is_rest_filled);
  }

  void cut(const Bounds& cell, std::size_t place) const {
    if (cells_.fractions[place] < 1 && is_filled(cell)) cells_.fractions[place] = 1;
    const bool is_full = cells_.fractions[place] == 1;
    if (is_full && cells_.areas.empty()) return;
    const bool is_shared = cells_.fractions[place] > 0;
    solid::Cut sum;
    part_.visit_cells(own_box(cell).within(part_.box), [&](solid::Rule rule, const Bounds& common) {
      solid::Cut own;
      if (!is_shared || !cells_.areas.empty())
        own = integrals(rule, common, limits_of(common, cell), cell, !cells_.areas.empty());
      if (is_shared && !is_full) own.volume = volume_alone(rule, common, cell);
      sum.add(1, own);
      return true;
    });
    cells_.fractions[place] = std::min(1.0, cells_.fractions[place] + sum.volume / cell.volume());
    if (cells_.areas.empty()) return;
    cells_.areas[place] += sum.area;
    cells_.normals[place] =
        Vector3{cells_.normals[place]} + body_.placement().motion.turn(sum.flux);
  }

  const Solid& solid_;
  const Solid::Data& data_;
  const solid::Contacts& contacts_;
  std::uint32_t place_;
  const solid::Body& body_;
  const solid::PartLayout& part_;
  const Bounds& box_;
  const Counts& counts_;
  CutCells& cells_;
  const Control& control_;
};

}  // namespace

CutCells cut_cells(const Solid& solid, const std::array<Solid::Vector, 2>& box,
                   const std::array<std::size_t, 3>& counts, bool with_boundary,
                   const Control& control) {
  const StandardFloats floats;
  const Bounds whole = solid::checked_box(box);
  const double count = static_cast<double>(counts[0]) * static_cast<double>(counts[1]) *
                       static_cast<double>(counts[2]);
  if (!(count >= 1 && count <= 0x1p32)) throw ArgumentError("a grid needs from 1 to 2^32 cells");
  const Solid ruled = solid::with_all_rules(solid, control);
  CutCells cells;
  cells.fractions.resize(counts[0] * counts[1] * counts[2]);
  cells.areas.resize(with_boundary ? cells.fractions.size() : 0);
  cells.normals.resize(cells.areas.size());
  const solid::Contacts contacts(ruled.data());
  // A coarse grid has small blocks, so that it too keeps many threads busy.
  const auto block = static_cast<std::size_t>(std::clamp(std::cbrt(count) / 6, 1.0, 16.0));
  Counts blocks;
  for (std::size_t k = 0; k < 3; ++k) blocks.at(k) = (counts.at(k) + block - 1) / block;
  parallel_for(blocks[0] * blocks[1] * blocks[2], control, [&](std::size_t number) {
    const Counts first{number / blocks[2] / blocks[1] * block,
                       number / blocks[2] % blocks[1] * block, number % blocks[2] * block};
    Counts last;
    for (std::size_t k = 0; k < 3; ++k) last.at(k) = std::min(first.at(k) + block, counts.at(k));
    for (std::uint32_t place = 0; place < solid.body_count(); ++place)
      BodyCutter(ruled, contacts, place, whole, counts, cells, control).add(first, last);
  });
  for (std::size_t k = 0; k < cells.areas.size(); ++k) {
    if (cells.areas[k] > 0) cells.normals[k] = 1 / cells.areas[k] * Vector3{cells.normals[k]};
  }
  return cells;
}

}  // namespace tacit
