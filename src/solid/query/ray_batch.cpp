// Ray by ray, each step waits for the last, and few of its branches can be foreseen. A batch takes
// the same steps, but each for all the rays that are due for it, which it keeps in queues. So the
// loops have no such branches, and the processor overlaps the work of several rays.

#include "solid/query/instruction_sets.hpp"
#include "solid/query/ray_walk.hpp"

namespace tacit::solid {

class Part::RayBatch {
 public:
  static constexpr std::size_t capacity = 128;

  explicit RayBatch(const Part& part) : part_(part) { flights_.reserve(capacity); }

  /// Adds the crossings of rays whose places count from `first`.
  void run(std::span<const Ray> rays, std::size_t first, Crossings& crossings) {
    flights_.clear();
    for (const Ray& ray : rays) flights_.emplace_back(part_, ray);
    for (Flight& flight : flights_) {
      flight.cells = flight.walk.enter_cells();
      at_walls_.push(&flight, flight.walk.meets_box() ? 1 : 0);
    }
    while (at_walls_.size > 0) {
      for (Flight* flight : at_walls_.take()) go_on(*flight);
      while (in_splits_.size > 0) descend();
      pass_cells();
      for (Queue& queue : in_leaves_) enter_leaves(queue);
      while (at_roots_.size > 0) pass_roots();
      follow_large_leaves();
    }
    for (const Flight* flight : changed_.take()) {
      const Change change = flight->walk.change(flight->stays.side == 1);
      crossings.emplace_back(first + static_cast<std::size_t>(flight - flights_.data()),
                             part_.crossing_at(change, flight->walk.direction_));
    }
  }

 private:
  struct Flight {
    Flight(const Part& part, const Ray& ray)
        : walk(part, ray.origin, ray.direction, HUGE_VAL), stays(walk.first_change()) {}

    RayWalk walk;
    RayWalk::FirstChange stays;
    CellWalk cells;
    // Of the present cell.
    double entry = 0;
    double exit = 0;
    std::array<Parabolas, 1> parabolas;
    SlotWalk<1> slots;
  };

  struct Queue {
    std::array<Flight*, capacity + 1> flights;
    std::size_t size = 0;

    /// Once or not at all.
    void push(Flight* flight, std::size_t times = 1) {
      flights[size] = flight;
      size += times;
    }
    /// Empties the queue. Each of these flights may be pushed again as it is visited.
    std::span<Flight* const> take() { return {flights.data(), std::exchange(size, 0)}; }
  };

  /// Puts a flight into the first queue or the second, if it is wanted at all.
  static void sort(Flight* flight, bool is_wanted, bool is_first, Queue& first, Queue& second) {
    const auto times = static_cast<std::size_t>(is_wanted);
    const std::size_t first_times = times & static_cast<std::size_t>(is_first);
    first.push(flight, first_times);
    second.push(flight, times - first_times);
  }

  /// To its next cell, unless it has come to its end.
  void go_on(Flight& flight) {
    RayWalk& walk = flight.walk;
    walk.from_ = std::max(walk.from_, flight.exit);
    walk.polynomial_ = none;
    flight.cells.locate(part_);
    queue_by_cell(walk.from_ < walk.end_, &flight);
  }

  void queue_by_cell(bool is_wanted, Flight* flight) {
    sort(flight, is_wanted, flight->cells.cell().kind() == Cell::split, in_splits_, in_cells_);
  }

  void descend() {
    for (Flight* flight : in_splits_.take()) {
      flight->cells.descend(part_);
      queue_by_cell(true, flight);
    }
  }

  void pass_cells() {
    for (Flight* flight : in_cells_.take()) {
      RayWalk& walk = flight->walk;
      const Cell cell = flight->cells.cell();
      flight->exit = std::min(flight->cells.pass(), walk.end_);
      if (!(flight->exit - walk.from_ > walk.shortest_)) [[unlikely]] {
        at_walls_.push(flight);
        continue;
      }
      const bool is_leaf = cell.kind() == Cell::leaf;
      // A leaf is taken for a stretch on the ray's own side.
      const std::uint32_t side = pick(is_leaf, flight->stays.side, std::min(cell.number(), 1U));
      const bool changes = (std::exchange(flight->stays.side, side) ^ side) == 1;
      walk.leaf_ = pick(is_leaf, cell.number(), walk.leaf_);
      if (changes) [[unlikely]] {
        changed_.push(flight);
        continue;
      }
      sort(flight, true, is_leaf, unsorted_, at_walls_);
    }
    for (Flight* flight : unsorted_.take()) {
      const RayLeaf& leaf = leaf_of(*flight);
      const bool is_small = leaf.vector_count == 1;
      sort(flight, is_small, leaf.quartic_count == 0, in_leaves_[0], in_leaves_[1]);
      in_large_leaves_.push(flight, is_small ? 0 : 1);
    }
  }

  /// In several short loops, since the processor overlaps few rounds of a long one.
  void enter_leaves(Queue& queue) {
    const std::span<Flight* const> flights = queue.take();
    for (Flight* flight : flights) {
      flight->entry = flight->walk.from_;
      flight->parabolas = flight->walk.parabolas_of<1>(leaf_of(*flight));
    }
    for (Flight* flight : flights)
      flight->slots = flight->walk.enter_slots(leaf_of(*flight), flight->parabolas, flight->exit);
    for (Flight* flight : flights) flight->slots.start();
    for (Flight* flight : flights) visit_stretch(flight, leaf_of(*flight), flight->slots);
  }

  void pass_roots() {
    const std::span<Flight* const> flights = at_roots_.take();
    for (Flight* flight : flights)
      flight->walk.pass_root(flight->slots, leaf_of(*flight), flight->entry);
    for (Flight* flight : flights) visit_stretch(flight, leaf_of(*flight), flight->slots);
  }

  void visit_stretch(Flight* flight, const RayLeaf& leaf, const SlotWalk<1>& slots) {
    const bool stays = flight->stays(leaf.is_inside[slots.signs()]);
    changed_.push(flight, stays ? 0 : 1);
    sort(flight, stays, slots.has_root(), at_roots_, at_walls_);
  }

  void follow_large_leaves() {
    for (Flight* flight : in_large_leaves_.take()) {
      const Cell cell{Cell::leaf, flight->walk.leaf_};
      const bool stays = flight->walk.follow_cell(cell, flight->exit, flight->stays);
      (stays ? at_walls_ : changed_).push(flight);
    }
  }

  [[nodiscard]] const RayLeaf& leaf_of(const Flight& flight) const {
    return part_.ray_tables_.leaves[flight.walk.leaf_];
  }

  /// Unlike `?:`, this never becomes a branch.
  static std::uint32_t pick(bool is_first, std::uint32_t first, std::uint32_t second) {
    return second ^ ((first ^ second) & (0U - static_cast<std::uint32_t>(is_first)));
  }

  const Part& part_;
  std::vector<Flight> flights_;
  Queue in_splits_;
  Queue in_cells_;
  Queue unsorted_;                  ///< in leaves of any kind
  std::array<Queue, 2> in_leaves_;  ///< of one vector of slots, without and with quartics
  Queue in_large_leaves_;
  Queue at_roots_;
  Queue at_walls_;
  Queue changed_;
};

Part::Crossings Part::cast(std::span<const Ray> rays, const Kernels& kernels) const {
  Crossings crossings;
  crossings.reserve(rays.size());
  RayBatch batch(*this);
  for (std::size_t first = 0; first < rays.size(); first += RayBatch::capacity) {
    const std::size_t count = std::min(rays.size() - first, RayBatch::capacity);
    run_with(kernels, [&] { batch.run(rays.subspan(first, count), first, crossings); });
  }
  return crossings;
}

}  // namespace tacit::solid
