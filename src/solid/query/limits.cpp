#include "solid/query/limits.hpp"

#include "solid/query/comparison.hpp"

#include <bit>

namespace tacit::solid {

Trivariate Limits::own(const Trivariate& f, const Frame& motion) const {
  return moved_back(moved_by(f, motion), body_->placement().motion);
}

template <class Branch>
Rule Limits::split(const Trivariate& f, const Branch& branch) {
  if (const int sign = f.sign_on(box_)) return branch(sign > 0);
  if (++split_count_ > most_splits) return root;
  const std::array next{branch(false), branch(true)};
  if (next[0] == next[1]) return next[0];
  polynomials.push_back(f);
  tests.push_back({static_cast<std::uint32_t>(polynomials.size() - 1), next});
  return {static_cast<std::uint32_t>(tests.size() - 1) << 1};
}

Rule Limits::within(const Bounds& box, const Frame& motion, Rule inside, Rule outside) {
  for (std::size_t k = 0; k < 6 && inside != outside; ++k) {
    const bool is_low = k < 3;
    inside = split(own(wall_at(k % 3, (is_low ? box.low : box.high)[k % 3]), motion),
                   [&](bool is_above) { return is_above == is_low ? inside : outside; });
  }
  return inside;
}

void Limits::keep_within(const Bounds& cell) {
  root = within(cell, Frame(), root, Rule::answer(0));
  split_count_ = 0;
}

bool Limits::leave_out(const Body& other) {
  const PartLayout& part = other.part().layout();
  const Rule in_box = outside_of(other, {&part.root, 1}, part.corner, part.size);
  root = within(part.box, other.placement().motion, in_box, root);
  return split_count_ <= most_splits;
}

/// One cell, or two, four or eight of this size that are children of one.
Rule Limits::outside_of(const Body& other, std::span<const Cell> cells, const Vector3& corner,
                        double size) {
  const PartLayout& part = other.part().layout();
  if (cells.size() == 1)
    return cells[0].kind() == Cell::split
               ? outside_of(other, part.splits[cells[0].number()], corner, size / 2)
               : outside_of(other, part.rule_of(cells[0]));
  const std::size_t half = cells.size() / 2;
  const auto axis = static_cast<std::size_t>(std::countr_zero(half));
  const Vector3 upper = child_corner(corner, 2 * size, half);
  return split(own(wall_at(axis, upper[axis]), other.placement().motion), [&](bool is_above) {
    return outside_of(other, cells.subspan(is_above ? half : 0, half), is_above ? upper : corner,
                      size);
  });
}

Rule Limits::outside_of(const Body& other, Rule rule) {
  if (rule.is_answer()) return rule.number() != 0 ? Rule::answer(0) : root;
  const PartLayout& part = other.part().layout();
  const Test& test = part.tests[rule.number()];
  return split(
      own(part.polynomials[test.polynomial], other.placement().motion),
      [&](bool is_positive) { return outside_of(other, test.next.at(is_positive ? 1 : 0)); });
}

}  // namespace tacit::solid
