#include "algebra/engine/prime_reducer.hpp"

#include "algebra/arithmetic/dispatch.hpp"
#include "base/parallel.hpp"
#include "base/random.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <string_view>

namespace tacit {
namespace {

struct PrimeCoefficients final : Coefficients {
  std::vector<Word> values;
  Trace::StepNumber step = 0;
};

const std::vector<Word>& values_of(const Coefficients& coefficients) {
  return static_cast<const PrimeCoefficients&>(coefficients).values;
}

bool is_zero(const BlockColumn& column) {
  Word any = 0;
  for (const Word entry : column.row) any |= entry;
  return any == 0;
}

/// A bit for each row with an entry.
unsigned occupied_lanes(const BlockColumn& column) {
  unsigned lanes = 0;
  for (std::size_t lane = 0; lane < block_rows; ++lane)
    lanes |= static_cast<unsigned>(column.row[lane] != 0) << lane;
  return lanes;
}

}  // namespace

/// Reduces the rows of one matrix, block by block.
class PrimeReducer::BlockReducer {
 public:
  BlockReducer(PrimeReducer& reducer, Pivots& pivots, Reduction reduction)
      : reducer_(reducer),
        field_(reducer.field_),
        block_(reducer.block_),
        trace_(reducer.trace_),
        pivots_(pivots),
        reduction_(reduction),
        is_touched_(pivots.size()),
        marks_left_(pivots.size()) {
    if (block_.size() < pivots.size()) block_.resize(pivots.size());
    if (trace_ == nullptr) return;
    trace_->column_count = std::max(trace_->column_count, pivots.size());
    places_in_trace_.assign(pivots.size(), unrecorded);
  }

  BlockReducer(const BlockReducer&) = delete;
  BlockReducer& operator=(const BlockReducer&) = delete;
  /// A budget may end the work within a block.
  ~BlockReducer() {
    if (std::uncaught_exceptions() > 0) block_.clear();
  }

  /// Takes up to `block_rows` from the front of the rows.
  void reduce_block(std::span<const Row>& rows, std::vector<Row>& results) {
    row_count_ = std::min(rows.size(), block_rows);
    const std::span<const Row> own = rows.first(row_count_);
    rows = rows.subspan(row_count_);
    finish(spread(own), own, results);
  }

  /// The same in echelon form, for so many random combinations of all the rows. It cannot be
  /// traced.
  void reduce_mixtures(std::span<const Row> rows, std::size_t count, Random& random,
                       std::vector<Row>& results) {
    row_count_ = count;
    for (const Row& row : rows) {
      BlockColumn factors{};
      for (std::size_t lane = 0; lane < count; ++lane)
        factors.row[lane] = field_.reduce(random.next());
      scatter(factors, values_of(*row.coefficients), *row.columns);
    }
    finish(0, rows.first(count), results);
  }

 private:
  static constexpr std::uint32_t unrecorded = ~std::uint32_t{0};

  void finish(Column first, std::span<const Row> sources, std::vector<Row>& results) {
    free_columns_.clear();
    for (Column column = next_touched(first); column < pivots_.size();
         column = next_touched(column + 1)) {
      is_touched_[column] = 0;
      if (is_zero(block_[column])) continue;
      if (pivots_[column]) {
        eliminate(column);
      } else {
        free_columns_.push_back(column);
      }
    }
    for (std::size_t lane = 0; lane < row_count_; ++lane) {
      const Row result = collect(sources[lane], lane);
      if (reduction_ == Reduction::echelon && !result) continue;
      results.push_back(result);
      if (reduction_ != Reduction::echelon) continue;
      pivots_[result.columns->front()] = result;
      eliminate(result.columns->front());
    }
    marks_left_ = pivots_.size();
  }

  /// Sparse rows leave most columns of a block empty, so those with entries are marked. That ends
  /// once the marks would outnumber the columns, and then all count as touched.
  void touch(std::span<const Column> columns) {
    marks_left_ -= std::min(marks_left_, columns.size());
    if (marks_left_ == 0) return;
    for (const Column column : columns) is_touched_[column] = 1;
  }

  /// The first such column from this one on, or the number of columns.
  [[nodiscard]] Column next_touched(Column column) const {
    if (marks_left_ == 0) return column;
    const std::string_view marks(is_touched_.data(), is_touched_.size());
    return static_cast<Column>(std::min(marks.find(1, column), marks.size()));
  }

  /// What happened to the row in one lane, for the trace.
  struct History {
    Columns eliminated;
    Columns cancelled;
  };

  /// Writes the rows into the block, and returns their first column.
  Column spread(std::span<const Row> rows) {
    auto first = static_cast<Column>(pivots_.size());
    for (std::size_t lane = 0; lane < rows.size(); ++lane) {
      const Columns& columns = *rows[lane].columns;
      touch(columns);
      const auto values = std::span(values_of(*rows[lane].coefficients)).last(columns.size());
      for (std::size_t i = 0; i < columns.size(); ++i) {
        block_[columns[i]].row[lane] = values[i];
        first = std::min(first, columns[i]);
      }
      histories_.at(lane).eliminated.clear();
      histories_.at(lane).cancelled.clear();
    }
    return first;
  }

  /// Reads and clears an entry that has been added to.
  Word take(Column column, std::size_t lane) {
    const Word value = field_.reduce(std::exchange(block_[column].row[lane], 0));
    if (value == 0 && trace_ != nullptr) histories_[lane].cancelled.push_back(column);
    return value;
  }

  void eliminate(Column column) {
    BlockColumn factors{};
    bool is_needed = false;
    for (unsigned lanes = occupied_lanes(block_[column]); lanes != 0; lanes &= lanes - 1) {
      const auto lane = static_cast<std::size_t>(std::countr_zero(lanes));
      const Word factor = factors.row[lane] = field_.negate(take(column, lane));
      is_needed = is_needed || factor != 0;
      if (trace_ != nullptr && factor != 0) histories_[lane].eliminated.push_back(column);
    }
    if (!is_needed) return;
    scatter(factors, std::span(values_of(*pivots_[column].coefficients)).subspan(1),
            std::span(*pivots_[column].columns).subspan(1));
  }

  void scatter(const BlockColumn& factors, std::span<const Word> values,
               std::span<const Column> columns) {
    reducer_.spend(2e-9, columns.size() + 40);
    touch(columns);
    if (field_.prime() < Word{1} << 31) {
      kernels_.scatter_block(block_.data(), factors, row_count_, values.data(), columns.data(),
                             columns.size(), wrap_);
      return;
    }
    for (std::size_t lane = 0; lane < row_count_; ++lane) {
      if (factors.row[lane] != 0) scatter_wide(lane, factors.row[lane], values, columns);
    }
  }

  /// Shoup's multiplication, for primes too wide to delay the reduction.
  void scatter_wide(std::size_t lane, Word factor, std::span<const Word> values,
                    std::span<const Column> columns) {
    const Word prime = field_.prime();
    const auto scaled = static_cast<Word>((static_cast<__uint128_t>(factor) << 64) / prime);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const auto quotient = static_cast<Word>((static_cast<__uint128_t>(values[i]) * scaled) >> 64);
      const Word product = values[i] * factor - quotient * prime;
      Word& entry = block_[columns[i]].row[lane];
      entry = field_.add(entry, std::min(product, product - prime));
    }
  }

  Row collect(const Row& source, std::size_t lane) {
    const auto original = std::span(values_of(*source.coefficients));
    const auto kept = original.first(kept_count(reduction_, original.size()));
    values_.assign(kept.begin(), kept.end());
    columns_.clear();
    for (const Column column : free_columns_) {
      const Word value = block_[column].row[lane] != 0 ? take(column, lane) : 0;
      if (value == 0) continue;
      values_.push_back(reduction_ == Reduction::lift ? field_.negate(value) : value);
      columns_.push_back(column);
    }
    if (values_.empty()) {
      if (reducer_.has_whole_record())
        trace_->steps.push_back(step_for(source, {nullptr, {}}, histories_.at(lane)));
      return {};
    }
    if (reduction_ == Reduction::echelon) field_.make_monic(values_);
    Row result(nullptr, columns_);
    result.coefficients = reducer_.store(values_, step_for(source, result, histories_.at(lane)));
    return result;
  }

  Trace::Step step_for(const Row& source, const Row& result, const History& history) {
    if (trace_ == nullptr) return {};
    const auto placed = [](const Row& row) {
      return Trace::PlacedVector{step_of(*row.coefficients), row.columns};
    };
    Trace::Reduce step{values_.empty() ? Reduction::remainder : reduction_,
                       placed(source),
                       {},
                       result.columns,
                       history.cancelled};
    step.pivots.reserve(history.eliminated.size());
    for (const Column column : history.eliminated) {
      std::uint32_t& place = places_in_trace_[column];
      if (place == unrecorded) {
        place = static_cast<std::uint32_t>(trace_->pivots.size());
        trace_->pivots.push_back(placed(pivots_[column]));
        reducer_.recorded_bytes_ +=
            sizeof(Trace::PlacedVector) + sizeof(Column) * pivots_[column].columns->size();
      }
      step.pivots.push_back(place);
      reducer_.replay_seconds_ += 5e-10 * static_cast<double>(pivots_[column].columns->size() + 20);
    }
    constexpr double slack_seconds = 1e-3;
    if (reducer_.replay_seconds_ > reducer_.spent() + slack_seconds)
      reducer_.records_zero_rows_ = false;
    const std::size_t columns = source.columns->size() + result.columns->size() +
                                step.pivots.size() + step.cancelled.size();
    reducer_.recorded_bytes_ += sizeof(Trace::Step) + sizeof(Column) * columns;
    return {std::move(step), {}};
  }

  PrimeReducer& reducer_;
  const WordField field_;
  std::vector<BlockColumn>& block_;
  Trace* trace_;
  Pivots& pivots_;
  Reduction reduction_;
  std::vector<char> is_touched_;
  std::size_t marks_left_;
  const Kernels& kernels_ = active_kernels();
  Word wrap_ = (~Word{0} >> 1) / field_.prime() * field_.prime();

  std::size_t row_count_ = 0;
  Columns free_columns_;  ///< those that have entries and had no pivot
  std::array<History, block_rows> histories_;
  std::vector<std::uint32_t> places_in_trace_;
  std::vector<Word> values_;
  Columns columns_;
};

void PrimeReducer::drop_trace_if_too_long() {
  if (trace_ != nullptr && recorded_bytes_ > most_bytes_) *std::exchange(trace_, nullptr) = {};
}

CoefficientsPtr PrimeReducer::store(std::vector<Word> values, Trace::Step step) {
  auto coefficients = std::make_shared<PrimeCoefficients>();
  coefficients->values = std::move(values);
  if (trace_ != nullptr) {
    coefficients->step = static_cast<Trace::StepNumber>(trace_->steps.size());
    trace_->steps.push_back(std::move(step));
  }
  return coefficients;
}

Trace::StepNumber PrimeReducer::step_of(const Coefficients& coefficients) {
  return static_cast<const PrimeCoefficients&>(coefficients).step;
}

CoefficientsPtr PrimeReducer::load(std::vector<Integer> values) {
  std::vector<Word> residues(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) residues[i] = field_.reduce(values[i]);
  field_.make_monic(residues);
  return store(std::move(residues), {Trace::Load{std::move(values)}, {}});
}

CoefficientsPtr PrimeReducer::select(const CoefficientsPtr& source, Columns positions) {
  std::vector<Word> values(positions.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = values_of(*source)[positions[i]];
  field_.make_monic(values);
  return store(std::move(values), {Trace::Select{step_of(*source), std::move(positions)}, {}});
}

std::vector<Row> PrimeReducer::reduce(std::span<const Row> rows, Pivots& pivots,
                                      Reduction reduction, const Control& control) {
  drop_trace_if_too_long();
  BlockReducer reducer(*this, pivots, reduction);
  std::vector<Row> results;
  results.reserve(rows.size());
  while (!rows.empty()) {
    checkpoint(control);
    reducer.reduce_block(rows, results);
  }
  return results;
}

std::vector<Row> PrimeReducer::echelon(std::span<const Row> rows, Pivots& pivots,
                                       std::size_t most_rank, const Control& control) {
  drop_trace_if_too_long();
  BlockReducer reducer(*this, pivots, Reduction::echelon);
  std::vector<Row> results;
  Random random(rows.size());
  // Mixtures reach the bound on the rank with no row to spare, and only that count shows that they
  // span the remainders. If they fall short of it, the rows have their turn after all.
  bool may_mix = trace_ == nullptr;
  while (!rows.empty() && results.size() < most_rank) {
    checkpoint(control);
    const std::size_t before = results.size();
    const std::size_t missing = most_rank - before;
    if (may_mix && missing < rows.size() && missing + block_rows < rows.size() * 2 / 3) {
      const std::size_t count = std::min(missing, block_rows);
      reducer.reduce_mixtures(rows, count, random, results);
      may_mix = results.size() == before + count;
    } else {
      reducer.reduce_block(rows, results);
    }
  }
  return results;
}

RowReducer::Fractions PrimeReducer::read(const Coefficients& coefficients) const {
  const std::vector<Word>& values = values_of(coefficients);
  return {{values.begin(), values.end()}, 1};
}

}  // namespace tacit
