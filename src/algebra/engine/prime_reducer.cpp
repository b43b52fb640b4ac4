#include "algebra/engine/prime_reducer.hpp"

#include "algebra/arithmetic/dispatch.hpp"
#include "base/parallel.hpp"
#include "base/random.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <utility>

namespace tacit {
namespace {

struct PrimeCoefficients final : Coefficients {
  std::vector<Word> values;
  Trace::StepNumber step = 0;
};

const std::vector<Word>& values_of(const Coefficients& coefficients) {
  return static_cast<const PrimeCoefficients&>(coefficients).values;
}

template <class Lanes>
bool is_empty(const Lanes& column) {
  Word any = 0;
  for (const Word entry : column.row) any |= entry;
  return any == 0;
}

/// A bit for each row with an entry.
template <class Lanes>
unsigned occupied_lanes(const Lanes& column) {
  unsigned lanes = 0;
#pragma GCC unroll 16
  for (std::size_t lane = std::size(column.row); lane-- > 0;)
    lanes = 2 * lanes + static_cast<unsigned>(column.row[lane] != 0);
  return lanes;
}

std::size_t first_lane(unsigned lanes) { return static_cast<std::size_t>(std::countr_zero(lanes)); }

}  // namespace

/// Reduces the rows of one matrix, block by block. `Lanes` is a column of a block.
template <class Lanes>
class PrimeReducer::BlockReducer {
 public:
  BlockReducer(PrimeReducer& reducer, Pivots& pivots, Reduction reduction, const Control& control)
      : reducer_(reducer), pivots_(pivots), reduction_(reduction), control_(control) {}

  BlockReducer(const BlockReducer&) = delete;
  BlockReducer& operator=(const BlockReducer&) = delete;
  /// A budget may end the work within a block.
  ~BlockReducer() {
    if (std::uncaught_exceptions() > 0) block_.clear();
  }

  /// Stops once there are `most` results.
  std::vector<Row> run(std::span<const Row> rows, std::size_t most) {
    Random random(rows.size());
    // Mixtures reach the bound on the rank with no row to spare, and only that count shows that
    // they span the remainders. If they fall short of it, the rows have their turn after all.
    bool may_mix = trace_ == nullptr && height > 1;
    while (!rows.empty() && results_.size() < most) {
      checkpoint(control_);
      pivots_.start_sweep();
      make_room();
      const std::size_t before = results_.size();
      const std::size_t missing = most - before;
      if (may_mix && missing < rows.size() && missing + height < rows.size() * 2 / 3) {
        row_count_ = std::min(missing, height);
        mix(rows, random);
        finish(rows);
        may_mix = results_.size() == before + row_count_;
      } else {
        row_count_ = std::min(rows.size(), height);
        spread(rows);
        finish(rows);
        rows = rows.subspan(row_count_);
      }
    }
    if (trace_ != nullptr) trace_->column_count = std::max(trace_->column_count, block_.size());
    return std::move(results_);
  }

 private:
  static constexpr std::size_t height = sizeof(Lanes) / sizeof(Word);

  /// What happened to the row in one lane, for the trace.
  struct History {
    std::vector<std::uint32_t> pivots;
    Columns cancelled;
    std::size_t products = 0;
  };

  void make_room() {
    if (block_.size() < pivots_.column_count()) block_.resize(pivots_.column_count());
  }

  /// Writes the first rows into the block.
  void spread(std::span<const Row> rows) {
    for (std::size_t lane = 0; lane < row_count_; ++lane) {
      pivots_.touch(rows[lane].columns);
      auto value = values_of(*rows[lane].coefficients).end() - std::ssize(rows[lane].columns);
      for (const Column column : rows[lane].columns) block_[column].row[lane] = *value++;
      histories_[lane].pivots.clear();
      histories_[lane].cancelled.clear();
      histories_[lane].products = 0;
    }
  }

  /// Fills it with random combinations of all the rows instead. That cannot be traced.
  void mix(std::span<const Row> rows, Random& random) {
    for (const Row& row : rows) {
      Lanes factors{};
      for (std::size_t lane = 0; lane < row_count_; ++lane)
        factors.row[lane] = field_.reduce(random.next());
      pivots_.touch(row.columns);
      scatter(factors, values_of(*row.coefficients).data(), row.columns);
    }
  }

  void finish(std::span<const Row> sources) {
    while (const std::optional<Column> column = pivots_.next()) eliminate(*column);
    Columns& rest = pivots_.rest();
    if (height > 1) std::erase_if(rest, [&](Column column) { return is_empty(block_[column]); });
    for (std::size_t lane = 0; lane < row_count_; ++lane) {
      const Row result = collect(sources[lane], lane, rest);
      if (reduction_ == Reduction::echelon && !result) continue;
      results_.push_back(result);
      if (reduction_ != Reduction::echelon) continue;
      pivots_.set(result);
      eliminate(result.lead());
    }
  }

  /// Reads and clears an entry that has been added to.
  [[gnu::always_inline]] Word take(Column column, std::size_t lane) {
    const Word value = field_.reduce(std::exchange(block_[column].row[lane], 0));
    if (value == 0 && trace_ != nullptr) histories_[lane].cancelled.push_back(column);
    return value;
  }

  void eliminate(Column column) {
    if (is_empty(block_[column])) return;
    Lanes factors{};
    unsigned needy = 0;
    for (unsigned lanes = occupied_lanes(block_[column]); lanes != 0; lanes &= lanes - 1) {
      const std::size_t lane = first_lane(lanes);
      factors.row[lane] = field_.negate(take(column, lane));
      needy |= static_cast<unsigned>(factors.row[lane] != 0) << lane;
    }
    if (needy == 0) return;
    Pivot& pivot = pivots_.use(column);
    make_room();
    if (trace_ != nullptr) record(pivot, needy);
    scatter(factors, values_of(*pivot.coefficients).data() + 1,
            ColumnSpan(pivot.columns).subspan(1));
  }

  void scatter(const Lanes& factors, const Word* values, ColumnSpan columns) {
    reducer_.spend(2e-9, columns.size() + 40);
    if (field_.prime() >> 31 != 0) {
      for (std::size_t lane = 0; lane < row_count_; ++lane) {
        if (factors.row[lane] != 0) scatter_wide(lane, factors.row[lane], values, columns);
      }
    } else if constexpr (height > 1) {
      kernels_.scatter_block(block_.data(), factors, row_count_, values, columns.data(),
                             columns.size(), wrap_);
    } else {
      const Word factor = factors.row[0];
      const Word wrap = wrap_;
      Lanes* const block = block_.data();
      for (const Column column : columns) {
        const Word sum = block[column].row[0] + factor * *values++;
        block[column].row[0] = sum - (wrap & -(sum >> 63));
      }
    }
  }

  /// Shoup's multiplication, for primes too wide to delay the reduction.
  void scatter_wide(std::size_t lane, Word factor, const Word* values, ColumnSpan columns) {
    const Word prime = field_.prime();
    const auto scaled = static_cast<Word>((static_cast<__uint128_t>(factor) << 64) / prime);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const auto quotient = static_cast<Word>((static_cast<__uint128_t>(values[i]) * scaled) >> 64);
      const Word product = values[i] * factor - quotient * prime;
      Word& entry = block_[columns[i]].row[lane];
      entry = field_.add(entry, std::min(product, product - prime));
    }
  }

  Row collect(const Row& source, std::size_t lane, ColumnSpan rest) {
    const auto original = std::span(values_of(*source.coefficients));
    const auto kept = original.first(kept_count(reduction_, original.size()));
    values_.assign(kept.begin(), kept.end());
    columns_.clear();
    for (const Column column : rest) {
      const Word value = block_[column].row[lane] != 0 ? take(column, lane) : 0;
      if (value == 0) continue;
      values_.push_back(reduction_ == Reduction::lift ? field_.prime() - value : value);
      columns_.push_back(column);
    }
    if (values_.empty()) {
      if (reducer_.has_whole_record()) trace_->steps.push_back(step_for(source, {}, lane));
      return {};
    }
    if (has_new_lead(reduction_)) {
      const std::size_t lead = pivots_.lead_of(columns_);
      std::swap(values_.front(), values_[lead]);
      std::swap(columns_.front(), columns_[lead]);
    }
    if (reduction_ == Reduction::echelon) field_.make_monic(values_);
    const SharedColumns remainder(columns_);
    return {reducer_.store(values_, step_for(source, remainder, lane)), remainder};
  }

  static Trace::PlacedVector placed(const Row& row) {
    return {step_of(*row.coefficients), row.columns};
  }

  void record(Pivot& pivot, unsigned lanes) {
    if (!pivot.place_in_trace) {
      pivot.place_in_trace = static_cast<std::uint32_t>(trace_->pivots.size());
      trace_->pivots.push_back(placed(pivot));
      reducer_.recorded_bytes_ +=
          sizeof(Trace::PlacedVector) + sizeof(Column) * pivot.columns.size();
    }
    for (; lanes != 0; lanes &= lanes - 1) {
      History& history = histories_[first_lane(lanes)];
      history.pivots.push_back(*pivot.place_in_trace);
      history.products += pivot.columns.size() + 20;
    }
  }

  Trace::Step step_for(const Row& source, const SharedColumns& remainder, std::size_t lane) {
    if (trace_ == nullptr) return {};
    const History& history = histories_[lane];
    reducer_.replay_seconds_ += 5e-10 * static_cast<double>(history.products);
    constexpr double slack_seconds = 1e-3;
    if (reducer_.replay_seconds_ > reducer_.spent() + slack_seconds)
      reducer_.records_zero_rows_ = false;
    const std::size_t columns =
        source.columns.size() + remainder.size() + history.pivots.size() + history.cancelled.size();
    reducer_.recorded_bytes_ += sizeof(Trace::Step) + sizeof(Column) * columns;
    return {Trace::Reduce{values_.empty() ? Reduction::remainder : reduction_, placed(source),
                          history.pivots, remainder, history.cancelled},
            {}};
  }

  PrimeReducer& reducer_;
  Pivots& pivots_;
  Reduction reduction_;
  const Control& control_;
  const WordField field_ = reducer_.field_;
  std::vector<Lanes>& block_ = std::get<std::vector<Lanes>>(reducer_.blocks_);
  Trace* trace_ = reducer_.trace_;
  const Kernels& kernels_ = active_kernels();
  Word wrap_ = (~Word{0} >> 1) / field_.prime() * field_.prime();

  std::size_t row_count_ = 0;
  std::array<History, height> histories_;
  std::vector<Word> values_;
  Columns columns_;
  std::vector<Row> results_;
};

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
                                      Reduction reduction, std::size_t most_rank,
                                      const Control& control) {
  if (trace_ != nullptr && recorded_bytes_ > most_bytes_) *std::exchange(trace_, nullptr) = {};
  if (rows.size() == 1 || pivots.is_sparse())
    return BlockReducer<Entry>(*this, pivots, reduction, control).run(rows, most_rank);
  return BlockReducer<BlockColumn>(*this, pivots, reduction, control).run(rows, most_rank);
}

RowReducer::Fractions PrimeReducer::read(const Coefficients& coefficients) const {
  const std::vector<Word>& values = values_of(coefficients);
  return {{values.begin(), values.end()}, 1};
}

}  // namespace tacit
