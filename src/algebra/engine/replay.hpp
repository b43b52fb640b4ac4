#pragma once

#include "algebra/engine/trace.hpp"
#include "base/parallel.hpp"

#include <algorithm>

namespace tacit {

/// The columns of the coming pivots are seldom in the cache.
[[gnu::always_inline]] inline void prefetch_pivots(const Trace& trace,
                                                   std::span<const std::uint32_t> coming) {
  if (coming.size() < 2) return;
  constexpr std::size_t line = 64 / sizeof(Column);
  const ColumnSpan next = trace.pivots[coming[1]].columns;
  for (std::size_t k = 0; k < std::min(next.size(), 4 * line); k += line)
    __builtin_prefetch(&next[k]);
}

/// Runs the steps of a trace on a dense row in some kind of number, which is clear between steps.
/// `inputs` stand for the first steps, which must be loads. `DenseRow` gives:
///
///   Vector, zeros(size), load(integers), make_monic(vector), copy(target, i, source, j)
///   put(columns, source)             places the last entries of a vector in the row
///   eliminate(pivot, columns)        clears the first of these columns by a monic vector
///   cancel(columns)                  clears entries that were zero in the recorded run
///   take(columns, negate, target)    moves entries to the end of a vector
///   has_failed()                     whether there are to be no results
template <class DenseRow, class Vector = typename DenseRow::Vector>
std::vector<Vector> replay_on(DenseRow row, const Trace& trace, const Control& control,
                              std::vector<Vector> inputs = {}) {
  const std::size_t given = inputs.size();
  std::vector<Vector> vectors = std::move(inputs);
  for (Vector& input : vectors) row.make_monic(input);
  vectors.resize(trace.steps.size());

  for (std::size_t number = given; number < trace.steps.size(); ++number) {
    const Trace::Step& step = trace.steps[number];
    Vector& result = vectors[number];
    if (const auto* load = std::get_if<Trace::Load>(&step.operation)) {
      result = row.load(load->values);
      row.make_monic(result);
    } else if (const auto* select = std::get_if<Trace::Select>(&step.operation)) {
      result = row.zeros(select->positions.size());
      for (std::size_t i = 0; i < result.size(); ++i)
        row.copy(result, i, vectors[select->source], select->positions[i]);
      row.make_monic(result);
    } else if (const auto* reduce = std::get_if<Trace::Reduce>(&step.operation)) {
      checkpoint(control);
      const Vector& source = vectors[reduce->source.step];
      row.put(reduce->source.columns, source);
      for (std::span coming(reduce->pivots); !coming.empty(); coming = coming.subspan(1)) {
        prefetch_pivots(trace, coming);
        const Trace::PlacedVector& pivot = trace.pivots[coming.front()];
        row.eliminate(vectors[pivot.step], pivot.columns);
      }
      row.cancel(reduce->cancelled);

      const std::size_t kept = kept_count(reduce->reduction, source.size());
      result = row.zeros(kept + reduce->remainder.size());
      for (std::size_t i = 0; i < kept; ++i) row.copy(result, i, source, i);
      row.take(reduce->remainder, reduce->reduction == Reduction::lift, result);
      if (reduce->reduction == Reduction::echelon) row.make_monic(result);
    }
    if (row.has_failed()) return {};
    for (const Trace::StepNumber done : step.last_uses) vectors[done] = Vector();
  }

  std::vector<Vector> results;
  results.reserve(trace.results.size());
  for (const Trace::StepNumber result : trace.results)
    results.push_back(std::move(vectors[result]));
  return results;
}

}  // namespace tacit
