#include "algebra/engine/trace.hpp"

namespace tacit {

std::size_t Trace::product_count() const {
  std::size_t count = 0;
  for (const Step& step : steps) {
    if (const auto* reduce = std::get_if<Reduce>(&step.operation)) {
      for (const std::uint32_t pivot : reduce->pivots) count += pivots[pivot].columns.size();
    }
  }
  return count;
}

void Trace::prune() {
  std::vector<bool> is_needed(steps.size());
  std::vector<bool> is_pivot_needed(pivots.size());
  for (const StepNumber result : results) is_needed[result] = true;

  for (std::size_t number = steps.size(); number-- > 0;) {
    Step& step = steps[number];
    const auto need = [&](StepNumber input) {
      if (!is_needed[input]) step.last_uses.push_back(input);
      is_needed[input] = true;
    };
    if (!is_needed[number]) {
      step = {};
    } else if (const auto* select = std::get_if<Select>(&step.operation)) {
      need(select->source);
    } else if (const auto* reduce = std::get_if<Reduce>(&step.operation)) {
      need(reduce->source.step);
      for (const std::uint32_t pivot : reduce->pivots) {
        is_pivot_needed[pivot] = true;
        need(pivots[pivot].step);
      }
    }
  }
  for (std::size_t pivot = 0; pivot < pivots.size(); ++pivot) {
    if (!is_pivot_needed[pivot]) pivots[pivot] = {};
  }
}

}  // namespace tacit
