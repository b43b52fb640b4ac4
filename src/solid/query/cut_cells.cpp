#include <tacit/cut_cells.hpp>

#include "runtime/parallel.hpp"
#include "solid/query/cut_box.hpp"
#include "solid/query/solid.hpp"

#include <tacit/errors.hpp>

namespace tacit {
namespace {

using Counts = std::array<std::size_t, 3>;

/// Calls `visit(rule, common)` for each cell of a part that meets a box, until that returns false.
template <class Visit>
bool visit_cells(const solid::PartLayout& part, solid::Cell cell, const Vector3& corner,
                 double size, const Bounds& box, const Visit& visit) {
  const Bounds common = box.within({corner, corner + Vector3{size, size, size}});
  if (!(common.volume() > 0)) return true;
  if (cell.kind() != solid::Cell::split) return visit(part.rule_of(cell), common);
  for (std::size_t k = 0; k < 8; ++k) {
    if (!visit_cells(part, part.splits[cell.number()].at(k), solid::child_corner(corner, size, k),
                     size / 2, common, visit))
      return false;
  }
  return true;
}

/// Adds one body to the cells. It halves a block of them until that has one side, or is one cell.
class BodyCutter {
 public:
  BodyCutter(const solid::Body& body, const Bounds& box, const Counts& counts, CutCells& cells)
      : body_(body), part_(body.part().layout()), box_(box), counts_(counts), cells_(cells) {}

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
    if (!body_.is_moved()) return block;
    const Matrix3& axes = body_.placement().motion.axes;
    const Frame back{
        body_.own_point({}),
        {Vector3{axes[0][0], axes[1][0], axes[2][0]}, Vector3{axes[0][1], axes[1][1], axes[2][1]},
         Vector3{axes[0][2], axes[1][2], axes[2][2]}}};
    return back.apply(block);
  }

  [[nodiscard]] std::optional<bool> side_of(const Bounds& block) const {
    const Bounds own = own_box(block);
    std::array<bool, 2> seen{!part_.box.contains(own.low) || !part_.box.contains(own.high), false};
    const bool is_one =
        visit_cells(part_, part_.root, part_.corner, part_.size, own.within(part_.box),
                    [&](solid::Rule rule, const Bounds& common) {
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

  void cut(const Bounds& cell, std::size_t place) const {
    constexpr double accuracy = 2e-6;  // of a rule of lower order than the one that is used
    const Bounds own = own_box(cell);
    // In the coordinates of a turned part, the cell is no box.
    std::vector<solid::Trivariate> walls;
    for (std::size_t k = 0; k < 6 && own.volume() > (1 + 1e-9) * cell.volume(); ++k) {
      const Vector3 inward = body_.own_direction((k < 3 ? 1 : -1) * Frame().axes.at(k % 3));
      walls.push_back(
          {1, body_.own_point(k < 3 ? cell.low : cell.high), {0, inward[0], inward[1], inward[2]}});
    }
    solid::Cut sum;
    visit_cells(part_, part_.root, part_.corner, part_.size, own.within(part_.box),
                [&](solid::Rule rule, const Bounds& common) {
                  sum.add(1, solid::CutBox(part_, rule, common, walls)
                                 .integrals(accuracy * std::min(cell.volume(), 8 * common.volume()),
                                            !cells_.areas.empty()));
                  return true;
                });
    cells_.fractions[place] = std::min(1.0, cells_.fractions[place] + sum.volume / cell.volume());
    if (cells_.areas.empty()) return;
    cells_.areas[place] += sum.area;
    cells_.normals[place] =
        Vector3{cells_.normals[place]} + body_.placement().motion.turn(sum.flux);
  }

  const solid::Body& body_;
  const solid::PartLayout& part_;
  const Bounds& box_;
  const Counts& counts_;
  CutCells& cells_;
};

}  // namespace

CutCells cut_cells(const Solid& solid, const std::array<Solid::Vector, 2>& box,
                   const std::array<std::size_t, 3>& counts, bool with_boundary,
                   const Control& control) {
  constexpr std::size_t block = 16;
  const Bounds whole{solid::checked(box[0]), solid::checked(box[1])};
  const double count = static_cast<double>(counts[0]) * static_cast<double>(counts[1]) *
                       static_cast<double>(counts[2]);
  if (!(count >= 1 && count <= 0x1p32)) throw ArgumentError("a grid needs from 1 to 2^32 cells");
  if (!(whole.volume() > 0 && std::isfinite(whole.volume())))
    throw ArgumentError("a box needs its least corner first, and a volume");
  CutCells cells;
  cells.fractions.resize(counts[0] * counts[1] * counts[2]);
  cells.areas.resize(with_boundary ? cells.fractions.size() : 0);
  cells.normals.resize(cells.areas.size());
  Counts blocks;
  for (std::size_t k = 0; k < 3; ++k) blocks.at(k) = (counts.at(k) + block - 1) / block;
  parallel_for(blocks[0] * blocks[1] * blocks[2], control, [&](std::size_t number) {
    const Counts first{number / blocks[2] / blocks[1] * block,
                       number / blocks[2] % blocks[1] * block, number % blocks[2] * block};
    Counts last;
    for (std::size_t k = 0; k < 3; ++k) last.at(k) = std::min(first.at(k) + block, counts.at(k));
    for (const solid::Body& body : solid.data().bodies)
      BodyCutter(body, whole, counts, cells).add(first, last);
  });
  for (std::size_t k = 0; k < cells.areas.size(); ++k) {
    if (cells.areas[k] > 0) cells.normals[k] = 1 / cells.areas[k] * Vector3{cells.normals[k]};
  }
  return cells;
}

}  // namespace tacit
