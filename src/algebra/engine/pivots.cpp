#include "algebra/engine/pivots.hpp"

#include <utility>

namespace tacit {

Pivots::Pivots(std::size_t column_count) { add_columns(column_count); }

void Pivots::add_columns(std::size_t count) {
  states_.resize(column_count() + count, free);
  ranks_.resize(column_count(), unranked);
  if (keys_.size() >= column_count()) return;
  keys_.resize(2 * column_count());
  last_sweeps_.resize(keys_.size());
}

void Pivots::promise_pivot(Column column) {
  if (states_[column] != free) return;
  states_[column] = promised;
  ranks_[column] = unranked;
  with_pivot_.push_back(column);
}

void Pivots::set(Row pivot) {
  promise_pivot(pivot.lead());
  std::uint32_t& state = states_[pivot.lead()];
  if (state == promised) {
    state = static_cast<std::uint32_t>(pivots_.size());
    pivots_.emplace_back();
  }
  pivots_[state] = {std::move(pivot)};
}

void Pivots::keep_pivots(const std::function<bool(const Pivot&)>& stays) {
  for (const Pivot& pivot : pivots_) states_[pivot.lead()] = promised;
  std::erase_if(pivots_, std::not_fn(stays));
  for (std::uint32_t place = 0; place < pivots_.size(); ++place) {
    states_[pivots_[place].lead()] = place;
    pivots_[place].is_used = false;
  }
}

void Pivots::remove_columns() {
  std::fill_n(keys_.begin(), column_count(), 0);
  states_.clear();
  pivots_.clear();
  with_pivot_.clear();
  ranks_.clear();
  ranked_.clear();
  ranked_count_ = 0;
  touch_count_ = SIZE_MAX;
}

void Pivots::renew_keys() {
  for (Column column = 0; column < column_count(); ++column) {
    if (keys_[column] != 0) keys_[column] = key_of(column) + 1;
  }
}

bool Pivots::is_below(Column a, Column b) {
  need_key(a);
  need_key(b);
  return below()(a, b);
}

std::size_t Pivots::lead_of(ColumnSpan columns) {
  for (const Column column : columns) need_key(column);
  return static_cast<std::size_t>(std::ranges::max_element(columns, below()) - columns.begin());
}

void Pivots::rank_columns() {
  repeat_count_ = 0;
  const auto above = [is_below = below()](Column a, Column b) { return is_below(b, a); };
  const auto unsorted = with_pivot_.begin() + static_cast<std::ptrdiff_t>(ranked_count_);
  std::for_each(unsorted, with_pivot_.end(), [&](Column column) { need_key(column); });
  std::sort(unsorted, with_pivot_.end(), above);
  std::inplace_merge(with_pivot_.begin(), unsorted, with_pivot_.end(), above);
  ranked_count_ = with_pivot_.size();
  ranked_ = with_pivot_;
  for (Column column = 0; column < column_count(); ++column) {
    if (states_[column] == free) ranked_.push_back(column);
  }
  for (std::uint32_t rank = 0; rank < ranked_.size(); ++rank) ranks_[ranked_[rank]] = rank;
}

void Pivots::start_sweep() {
  // The costs of a visit to a column in entries, and of a turn in the heap in ranks.
  constexpr std::size_t entries_a_visit = 6;
  constexpr std::size_t ranks_a_turn = 8;
  is_dense_ = std::exchange(touch_count_, 0) > entries_a_visit * column_count();
  const bool is_ranked = ranked_count_ == with_pivot_.size() && ranked_.size() == column_count();
  if (!is_ranked && (is_dense_ || ranks_a_turn * repeat_count_ > column_count())) rank_columns();
  marks_.assign(ranked_.size(), static_cast<char>(is_dense_));
  // A pivot that has no rank can touch ranks above those of the rows.
  next_mark_ = is_dense_ ? ranked_count_ : 0;
  seen_count_ = static_cast<Column>(column_count());
  if (++sweep_ == 0) std::ranges::fill(last_sweeps_, sweep_++);
  heap_.clear();
  rest_.clear();
}

void Pivots::enqueue(Column column) {
  if (states_[column] == free) {
    rest_.push_back(column);
    return;
  }
  need_key(column);
  heap_.push_back(column);
  std::push_heap(heap_.begin(), heap_.end(), below());
}

void Pivots::touch(ColumnSpan columns) {
  for (const Column column : columns)
    next_mark_ = std::min<std::size_t>(next_mark_, ranks_[column]);
  mark(columns);
}

void Pivots::mark(ColumnSpan columns) {
  touch_count_ += columns.size();
  if (is_dense_) {
    while (seen_count_ < column_count()) enqueue(seen_count_++);
    return;
  }
  const std::uint32_t* const ranks = ranks_.data();
  char* const marks = marks_.data();
  for (const Column column : columns) {
    if (ranks[column] != unranked) {
      marks[ranks[column]] = 1;
    } else if (std::exchange(last_sweeps_[column], sweep_) != sweep_) {
      enqueue(column);
    }
  }
}

std::optional<Column> Pivots::next() {
  const std::size_t rank = first_mark(next_mark_);
  if (rank < ranked_count_ && (heap_.empty() || below()(heap_.front(), ranked_[rank]))) {
    next_mark_ = rank + 1;
    return ranked_[rank];
  }
  if (heap_.empty()) return std::nullopt;
  std::pop_heap(heap_.begin(), heap_.end(), below());
  const Column column = heap_.back();
  heap_.pop_back();
  if (states_[column] != promised) ++repeat_count_;
  return column;
}

const Row& Pivots::use(Column column) {
  if (states_[column] == promised) set(make_pivot(column));
  Pivot& pivot = (*this)[column];
  pivot.is_used = true;
  mark(pivot.columns);
  return pivot;
}

Columns& Pivots::rest() {
  for (std::size_t rank = first_mark(ranked_count_); rank < marks_.size();
       rank = first_mark(rank + 1))
    rest_.push_back(ranked_[rank]);
  return rest_;
}

}  // namespace tacit
