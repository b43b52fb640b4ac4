// Point by point, most of a query's time goes to branches that the processor cannot predict. A
// batch advances all of its points by one step at a time, in loops without branches, and after each
// step keeps those that have no answer yet. The loops are compiled once for each instruction set.

#include "solid/query/instruction_sets.hpp"
#include "solid/query/part.hpp"

#include <bit>
#include <utility>

namespace tacit::solid {

class Part::PointBatch {
 public:
  static constexpr std::size_t capacity =
      496;  // a power of two would alias the columns in the cache

  /// The side of a point in an open cell is left as this, plus the cell's anchor.
  static constexpr std::uint32_t first_anchor = 2;

  PointBatch(const Part& part, std::span<const Point> points, std::span<std::uint32_t> sides)
      : part_(part), layout_(part.layout_), points_(points), sides_(sides) {}

  void run() {
    enter_grid();
    for (std::uint32_t shift = PartLayout::most_depth - part_.grid_depth_; sort_cells();)
      descend(--shift);
    for (std::size_t i = 0; i < rules_.size; ++i)
      rules_.states[i] = layout_.leaves[rules_.states[i]].side.bits;
    while (sort_rules()) {
      apply_tests<1>(tests_[0]);
      apply_tests<2>(tests_[1]);
      apply_tests<4>(tests_[2]);
    }
  }

 private:
  template <class Value>
  using Column = std::array<Value, capacity>;

  /// Some of the points, each with the cell or the rule that it has reached.
  struct Queue {
    Column<std::uint32_t> points;
    Column<std::uint32_t> states;
    std::size_t size = 0;

    void push_if(bool is_wanted, std::uint32_t point, std::uint32_t state) {
      points[size] = point;
      states[size] = state;
      size += is_wanted ? 1 : 0;
    }
  };

  void enter_grid() {
    const Bounds box = layout_.box;
    cells_.size = points_.size();
    Column<std::uint32_t> masks;
#pragma omp simd
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const double x = points_[i][0];
      const double y = points_[i][1];
      const double z = points_[i][2];
      masks[i] = within(x, box, 0) & within(y, box, 1) & within(z, box, 2);
      places_[0][i] = part_.place_along(0, x);
      places_[1][i] = part_.place_along(1, y);
      places_[2][i] = part_.place_along(2, z);
      cells_.points[i] = static_cast<std::uint32_t>(i);
    }
    for (std::size_t i = 0; i < points_.size(); ++i)
      cells_.states[i] = part_.grid_[part_.grid_index(place(i))].cell.bits & masks[i];
  }

  /// All ones or all zeros, which as a cell is the outside.
  static std::uint32_t within(double x, const Bounds& box, std::size_t axis) {
    return (x >= box.low[axis] ? ~0U : 0U) & (x <= box.high[axis] ? ~0U : 0U);
  }
  [[nodiscard]] Place place(std::size_t i) const {
    return {places_[0][i], places_[1][i], places_[2][i]};
  }

  /// Answers the points in uniform cells, and hands on those in leaves. Returns whether any is
  /// left.
  bool sort_cells() {
    const std::size_t count = std::exchange(cells_.size, 0);
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t point = cells_.points[i];
      const auto cell = std::bit_cast<Cell>(cells_.states[i]);
      sides_[point] = cell.number() + (cell.kind() == Cell::open ? first_anchor : 0);
      rules_.push_if(cell.kind() == Cell::leaf, point, cell.number());
      cells_.push_if(cell.kind() == Cell::split, point, cell.number());
    }
    return cells_.size > 0;
  }

  void descend(std::uint32_t shift) {
    for (std::size_t i = 0; i < cells_.size; ++i)
      cells_.states[i] =
          layout_.splits[cells_.states[i]][octant(place(cells_.points[i]), shift)].bits;
  }

  /// Answers the points whose rule has ended, and queues the others by the degree of their next
  /// polynomial. Returns whether there are any.
  bool sort_rules() {
    const std::size_t count = std::exchange(rules_.size, 0);
    for (std::size_t i = 0; i < count; ++i) {
      const Rule rule{rules_.states[i]};
      sides_[rules_.points[i]] = rule.number();
      rules_.push_if(!rule.is_answer(), rules_.points[i], rule.number());
    }
    for (Queue& queue : tests_) queue.size = 0;
    for (std::size_t i = 0; i < rules_.size; ++i) {
      const unsigned degree =
          layout_.polynomials[layout_.tests[rules_.states[i]].polynomial].degree;
      tests_[std::min(degree, 3U) - 1].push_if(true, rules_.points[i], rules_.states[i]);
    }
    return std::exchange(rules_.size, 0) > 0;
  }

  template <unsigned Degree>
  void apply_tests(const Queue& queue) {
    const Trivariate* const polynomials = layout_.polynomials.data();
    const Point* const points = points_.data();
    Column<std::size_t> asked;
    Column<std::size_t> where;
    Column<double> values;
    for (std::size_t i = 0; i < queue.size; ++i) {
      asked[i] = layout_.tests[queue.states[i]].polynomial;
      where[i] = queue.points[i];
    }
#pragma omp simd
    for (std::size_t i = 0; i < queue.size; ++i) {
      values[i] = polynomials[asked[i]].template at<Degree>(
          points[where[i]][0], points[where[i]][1], points[where[i]][2]);
    }
    for (std::size_t i = 0; i < queue.size; ++i)
      rules_.push_if(true, queue.points[i],
                     layout_.tests[queue.states[i]].next[values[i] > 0 ? 1 : 0].bits);
  }

  const Part& part_;
  const PartLayout& layout_;
  std::span<const Point> points_;
  std::span<std::uint32_t> sides_;
  std::array<Column<std::uint32_t>, 3> places_;
  Queue cells_;
  Queue rules_;
  std::array<Queue, 3> tests_;  ///< of planes, quadrics and the rest
};

void Part::find_sides(std::span<const Point> points, std::span<std::uint32_t> sides,
                      const Kernels& kernels) const {
  for (std::size_t first = 0; first < points.size(); first += PointBatch::capacity) {
    const std::size_t count = std::min(points.size() - first, PointBatch::capacity);
    PointBatch batch(*this, points.subspan(first, count), sides.subspan(first, count));
    run_with(kernels, [&] { batch.run(); });
  }
  for (std::size_t k = 0; k < points.size() && !layout_.anchors.empty(); ++k) {
    if (sides[k] >= PointBatch::first_anchor)
      sides[k] = contains({points[k]}, sides[k] - PointBatch::first_anchor) ? 1 : 0;
  }
}

}  // namespace tacit::solid
