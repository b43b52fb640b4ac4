#include "solid/query/ray_tables.hpp"

#include <map>

namespace tacit::solid {
namespace {

using Cases = RayLeaf::Cases;

/// For each slot, the cases in which it is positive.
std::array<Cases, RayLeaf::slot_count> positive_cases() {
  std::array<Cases, RayLeaf::slot_count> all;
  for (std::size_t slot = 0; slot < all.size(); ++slot) {
    for (std::size_t own = 0; own < Cases().size(); ++own)
      all.at(slot)[own] = (own >> slot & 1) != 0;
  }
  return all;
}

/// Adds the polynomials that a rule asks. Returns false after so many tests.
bool collect(Rule rule, const PartLayout& part, std::size_t& tests_left,
             std::vector<std::uint32_t>& numbers) {
  if (rule.is_answer()) return true;
  if (tests_left == 0) return false;
  --tests_left;
  const Test& test = part.tests[rule.number()];
  if (std::ranges::find(numbers, test.polynomial) == numbers.end())
    numbers.push_back(test.polynomial);
  return collect(test.next[0], part, tests_left, numbers) &&
         collect(test.next[1], part, tests_left, numbers);
}

Cases cases_of(Rule rule, const PartLayout& part, const RayLeaf& leaf) {
  static const std::array by_slot = positive_cases();
  if (rule.is_answer()) return rule.number() != 0 ? ~Cases() : Cases();
  const Test& test = part.tests[rule.number()];
  Cases positive;
  for (std::size_t slot = 0; slot < RayLeaf::slot_count; ++slot) {
    if (leaf.polynomials.at(slot) == test.polynomial) positive ^= by_slot.at(slot);
  }
  return (cases_of(test.next[0], part, leaf) & ~positive) |
         (cases_of(test.next[1], part, leaf) & positive);
}

RayLeaf ray_leaf_of(const Leaf& leaf, const PartLayout& part) {
  std::vector<std::uint32_t> numbers;
  // A rule that asks no slot twice on a path has fewer tests than cases.
  if (std::size_t tests = Cases().size(); !collect(leaf.side, part, tests, numbers)) return {};
  std::ranges::sort(numbers, {},
                    [&](std::uint32_t k) { return std::pair(part.polynomials[k].degree > 2, k); });
  RayLeaf own;
  for (const std::uint32_t k : numbers)
    ++(part.polynomials[k].degree > 2 ? own.quartic_count : own.quadric_count);
  const std::size_t slots = own.quartic_slot(own.quartic_count);
  if (slots > RayLeaf::slot_count) return {};
  own.vector_count = slots > 4 ? 2 : 1;
  own.polynomials.fill(~std::uint32_t{0});
  std::copy_n(numbers.begin(), own.quadric_count, own.polynomials.begin());
  for (std::size_t k = 0; k < own.quartic_count; ++k)
    std::fill_n(&own.polynomials.at(own.quartic_slot(k)), 2, numbers[own.quadric_count + k]);
  own.is_inside = cases_of(leaf.side, part, own);
  const auto carriers = std::span(part.carriers).subspan(leaf.first_carrier, leaf.carrier_count);
  for (std::size_t slot = 0; slot < slots; ++slot) {
    const auto carrier =
        std::ranges::find(carriers, own.polynomials.at(slot), &Carrier::polynomial);
    if (carrier != carriers.end() && !carrier->is_trimmed && carrier->face.is_answer())
      own.faces.at(slot) = carrier->face.number();
  }
  return own;
}

/// The lanes that are left over have the zero polynomial.
void append(std::span<const std::uint32_t> numbers, const PartLayout& part,
            std::vector<Quadrics>& all) {
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    if (k % 4 == 0) all.emplace_back();
    const Trivariate& f = part.polynomials[numbers[k]];
    for (std::size_t axis = 0; axis < 3; ++axis) all.back().origin[axis][k % 4] = f.origin[axis];
    for (std::size_t t = 0; t < Trivariate::term_count(f.degree); ++t)
      all.back().coefficients[t][k % 4] = f.coefficients.at(t);
  }
}

}  // namespace

RayTables::RayTables(const PartLayout& part) {
  std::map<std::vector<std::uint32_t>, std::uint32_t> places;
  leaves.reserve(part.leaves.size());
  for (const Leaf& leaf : part.leaves) {
    RayLeaf& own = leaves.emplace_back(ray_leaf_of(leaf, part));
    const auto numbers = std::span(own.polynomials).first(own.quadric_count);
    const auto [known, is_new] = places.try_emplace({numbers.begin(), numbers.end()},
                                                    static_cast<std::uint32_t>(quadrics.size()));
    if (is_new) append(numbers, part, quadrics);
    own.first_quadrics = known->second;
  }
}

}  // namespace tacit::solid
