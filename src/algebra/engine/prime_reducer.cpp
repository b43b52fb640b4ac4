#include "algebra/engine/prime_reducer.hpp"

#include "algebra/arithmetic/dispatch.hpp"
#include "base/parallel.hpp"
#include "base/random.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace tacit {
namespace {

struct PrimeCoefficients final : Coefficients {
  std::array<std::vector<Word>, 2> values;
  Trace::StepNumber step = 0;
};

const std::vector<Word>& values_of(const Coefficients& coefficients, std::size_t modulus) {
  return static_cast<const PrimeCoefficients&>(coefficients).values[modulus];
}

template <class Lanes>
bool is_empty(const Lanes& column) {
  Word any = 0;
#pragma GCC unroll 16
  for (const Word entry : column.row) any |= entry;
  return any == 0;
}

/// A bit for each row with an entry.
template <class Lanes>
unsigned occupied_lanes(const Lanes& column) {
  unsigned lanes = 0;
#pragma GCC unroll 16
  for (std::size_t lane = 0; lane < sizeof(Lanes) / sizeof(Word); ++lane)
    lanes |= static_cast<unsigned>(column.row[lane] != 0) << lane;
  return lanes;
}

}  // namespace

/// Reduces the rows of one matrix, block by block. `Lanes` is a column of a block.
template <class Lanes>
class PrimeReducer::BlockReducer {
 public:
  BlockReducer(PrimeReducer& reducer, Pivots& pivots, Reduction reduction)
      : reducer_(reducer), pivots_(pivots), reduction_(reduction) {}

  BlockReducer(const BlockReducer&) = delete;
  BlockReducer& operator=(const BlockReducer&) = delete;
  /// A budget may end the work within a block.
  ~BlockReducer() {
    for (std::size_t k = 0; k < moduli_.size() && std::uncaught_exceptions() > 0; ++k)
      block(k).clear();
  }

  /// Stops once there are `most` results.
  std::vector<Row> run(std::span<const Row> rows, std::size_t most, const Control& control) {
    Random random(rows.size());
    // Mixtures reach the bound on the rank with no row to spare, and only that count shows that
    // they span the remainders. If they fall short of it, the rows have their turn after all.
    bool may_mix = trace_ == nullptr && height > 1;
    while (!rows.empty() && results_.size() < most) {
      checkpoint(control);
      pivots_.start_sweep();
      make_room();
      turns_.clear();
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
    if (trace_ != nullptr)
      trace_->column_count = std::max(trace_->column_count, pivots_.column_count());
    return std::move(results_);
  }

 private:
  static constexpr std::size_t height = sizeof(Lanes) / sizeof(Word);

  /// A column with a pivot, and a bit for each row that had an entry there, for the trace.
  struct Turn {
    Column column = 0;
    std::uint16_t touched = 0;
    std::uint16_t eliminated = 0;  ///< in the others it had cancelled
  };

  /// An entry of a remainder, for each modulus.
  struct Taken {
    Column column = 0;
    std::array<Word, 2> values{};
  };

  static Columns columns_of(std::span<const Taken> entries) {
    Columns columns(entries.size());
    std::ranges::transform(entries, columns.begin(), &Taken::column);
    return columns;
  }

  std::vector<Lanes>& block(std::size_t k) {
    return std::get<std::vector<Lanes>>(moduli_[k].blocks);
  }

  void make_room() {
    if (block_.size() >= pivots_.column_count()) return;
    constexpr std::size_t spare_columns = 64;
    for (std::size_t k = 0; k < moduli_.size(); ++k)
      block(k).resize(pivots_.column_count() + spare_columns);
  }

  /// Writes the first rows into the block.
  void spread(std::span<const Row> rows) {
    for (std::size_t lane = 0; lane < row_count_; ++lane) {
      const Row& row = rows[lane];
      pivots_.touch(row.columns);
      for (std::size_t k = 0; k < moduli_.size(); ++k) {
        auto value = values_of(*row.coefficients, k).end() - std::ssize(row.columns);
        for (const Column column : row.columns) block(k)[column].row[lane] = *value++;
      }
    }
  }

  /// Fills it with random combinations of all the rows instead. That cannot be traced.
  void mix(std::span<const Row> rows, Random& random) {
    for (const Row& row : rows) {
      Lanes factors{};
      for (std::size_t lane = 0; lane < row_count_; ++lane)
        factors.row[lane] = field_.reduce(random.next());
      pivots_.touch(row.columns);
      scatter(0, factors, row, 0);
    }
  }

  void finish(std::span<const Row> sources) {
    while (const std::optional<Column> column = pivots_.next()) {
      __builtin_prefetch(&block_[pivots_.coming()]);
      if (!is_empty(block_[*column])) eliminate(*column);
    }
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

  /// Reads and clears an entry that has been added to, for each modulus.
  [[gnu::always_inline]] std::array<Word, 2> take(Column column, std::size_t lane, bool negate) {
    const auto value_in = [&](const WordField& field, Lanes& entries) {
      const Word value = field.reduce(std::exchange(entries.row[lane], 0));
      return negate ? field.negate(value) : value;
    };
    const Word first = value_in(field_, block_[column]);
    const Word second = moduli_.size() > 1 ? value_in(moduli_[1].field, block(1)[column]) : 0;
    if (second != 0 && first == 0) reducer_.has_disagreed_ = true;
    return {first, second};
  }

  void eliminate(Column column) {
    std::array<Lanes, 2> factors{};
    const unsigned touched = occupied_lanes(block_[column]);
    unsigned eliminated = 0;
    for (unsigned lanes = touched; lanes != 0; lanes &= lanes - 1) {
      const auto lane = static_cast<std::size_t>(std::countr_zero(lanes));
      const auto [first, second] = take(column, lane, true);
      factors[0].row[lane] = first;
      factors[1].row[lane] = second;
      eliminated |= static_cast<unsigned>(first != 0) << lane;
    }
    if (trace_ != nullptr) {
      turns_.push_back(
          {column, static_cast<std::uint16_t>(touched), static_cast<std::uint16_t>(eliminated)});
    }
    if (eliminated == 0) return;
    const Row& pivot = pivots_.use(column);
    make_room();
    for (std::size_t k = 0; k < moduli_.size(); ++k) scatter(k, factors[k], pivot, 1);
  }

  /// Adds multiples of a row without its first `skipped` entries, for the modulus k.
  void scatter(std::size_t k, const Lanes& factors, const Row& row, std::size_t skipped) {
    const ColumnSpan columns = ColumnSpan(row.columns).subspan(skipped);
    const Word* values = values_of(*row.coefficients, k).data() + skipped;
    Lanes* const sums = block(k).data();
    const Word wrap = moduli_[k].wrap;
    if (k == 0) reducer_.spend(2e-9, columns.size() + 40);
    if (field_.prime() >> 31 != 0) {
      for (std::size_t lane = 0; lane < row_count_; ++lane) {
        if (factors.row[lane] != 0) scatter_wide(lane, factors.row[lane], values, columns);
      }
    } else if constexpr (height > 1) {
      kernels_.scatter_block(sums, factors, row_count_, values, columns.data(), columns.size(),
                             wrap);
    } else {
      const Word factor = factors.row[0];
      for (const Column column : columns) {
        const Word sum = sums[column].row[0] + factor * *values++;
        sums[column].row[0] = sum - (wrap & -(sum >> 63));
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
    const std::size_t kept = kept_count(reduction_, values_of(*source.coefficients, 0).size());
    if (taken_.size() < rest.size()) taken_.resize(rest.size());
    // The entries that are left fill the front, and those that cancelled the back.
    auto left = taken_.begin();
    auto cancelled = taken_.end();
    for (const Column column : rest) {
      if (block_[column].row[lane] == 0) continue;
      const std::array<Word, 2> entry = take(column, lane, reduction_ == Reduction::lift);
      *(entry[0] != 0 ? left++ : --cancelled) = {column, entry};
    }
    const std::span entries(taken_.begin(), left);
    if (kept + entries.size() == 0) return {};
    Columns columns = columns_of(entries);
    if (has_new_lead(reduction_)) {
      const std::size_t lead = pivots_.lead_of(columns);
      std::swap(entries[0], entries[lead]);
      std::swap(columns[0], columns[lead]);
    }
    Values values;
    for (std::size_t k = 0; k < moduli_.size(); ++k) {
      values[k].resize(kept + entries.size());
      auto value = std::copy_n(values_of(*source.coefficients, k).begin(), kept, values[k].begin());
      for (const Taken& entry : entries) *value++ = entry.values[k];
    }
    if (reduction_ == Reduction::echelon) reducer_.make_monic(values);
    Row result{nullptr, SharedColumns(columns)};
    Trace::Step step;
    if (trace_ != nullptr)
      step = step_for(source, result.columns, columns_of({cancelled, taken_.end()}), lane);
    result.coefficients = reducer_.store(std::move(values), std::move(step));
    return result;
  }

  Trace::Step step_for(const Row& source, const SharedColumns& remainder, Columns cancelled,
                       std::size_t lane) {
    const auto placed = [&](const Row& row) {
      reducer_.recorded_bytes_ += sizeof(Trace::PlacedVector) + sizeof(Column) * row.columns.size();
      return Trace::PlacedVector{step_of(*row.coefficients), row.columns};
    };
    Trace::Reduce step{reduction_, placed(source), {}, remainder, std::move(cancelled)};
    const auto has_lane = [lane](unsigned lanes) { return (lanes >> lane & 1) != 0; };
    step.pivots.resize(
        static_cast<std::size_t>(std::ranges::count_if(turns_, has_lane, &Turn::eliminated)));
    auto place = step.pivots.begin();
    for (const Turn& turn : turns_) {
      if (!has_lane(turn.eliminated)) {
        if (has_lane(turn.touched)) step.cancelled.push_back(turn.column);
        continue;
      }
      Pivot& pivot = pivots_[turn.column];
      if (!pivot.place_in_trace) {
        pivot.place_in_trace = static_cast<std::uint32_t>(trace_->pivots.size());
        trace_->pivots.push_back(placed(pivot));
      }
      *place++ = *pivot.place_in_trace;
    }
    const std::size_t columns = remainder.size() + step.pivots.size() + step.cancelled.size();
    reducer_.recorded_bytes_ += sizeof(Trace::Step) + sizeof(Column) * columns;
    return {std::move(step), {}};
  }

  PrimeReducer& reducer_;
  Pivots& pivots_;
  Reduction reduction_;
  const std::span<Modulus> moduli_ = reducer_.moduli_;
  const WordField field_ = moduli_[0].field;
  std::vector<Lanes>& block_ = block(0);
  Trace* trace_ = reducer_.trace_;
  const Kernels& kernels_ = active_kernels();

  std::size_t row_count_ = 0;
  std::vector<Turn> turns_;
  std::vector<Taken> taken_;
  std::vector<Row> results_;
};

PrimeReducer::PrimeReducer(Word prime, Trace* trace, std::size_t most_bytes, Word second_prime)
    : moduli_{{WordField(prime)}}, trace_(trace), most_bytes_(most_bytes) {
  if (trace != nullptr && second_prime != 0) moduli_.push_back({WordField(second_prime)});
}

void PrimeReducer::make_monic(Values& values) {
  moduli_[0].field.make_monic(values[0]);
  if (moduli_.size() > 1 && values[1].front() == 0) has_disagreed_ = true;
  if (second_prime_agrees()) moduli_[1].field.make_monic(values[1]);
}

CoefficientsPtr PrimeReducer::store(Values values, Trace::Step step) {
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
  Values residues;
  for (std::size_t k = 0; k < moduli_.size(); ++k) {
    for (const Integer& value : values) residues[k].push_back(moduli_[k].field.reduce(value));
  }
  make_monic(residues);
  return store(std::move(residues), {Trace::Load{std::move(values)}, {}});
}

CoefficientsPtr PrimeReducer::select(const CoefficientsPtr& source, Columns positions) {
  Values values;
  for (std::size_t k = 0; k < moduli_.size(); ++k) {
    values[k].reserve(positions.size());
    for (const Column position : positions) values[k].push_back(values_of(*source, k)[position]);
  }
  make_monic(values);
  return store(std::move(values), {Trace::Select{step_of(*source), std::move(positions)}, {}});
}

std::vector<Row> PrimeReducer::reduce(std::span<const Row> rows, Pivots& pivots,
                                      Reduction reduction, std::size_t most_rank,
                                      const Control& control) {
  if (trace_ != nullptr && recorded_bytes_ > most_bytes_) *std::exchange(trace_, nullptr) = {};
  if (moduli_.size() > 1 && (trace_ == nullptr || has_disagreed_)) moduli_.pop_back();
  if (rows.size() == 1 || pivots.is_sparse())
    return BlockReducer<Entry>(*this, pivots, reduction).run(rows, most_rank, control);
  return BlockReducer<BlockColumn>(*this, pivots, reduction).run(rows, most_rank, control);
}

RowReducer::Fractions PrimeReducer::read(const Coefficients& coefficients) const {
  const std::vector<Word>& values = values_of(coefficients, 0);
  return {{values.begin(), values.end()}, 1};
}

IntegerVector PrimeReducer::read_second(const Coefficients& coefficients) {
  const std::vector<Word>& values = values_of(coefficients, 1);
  return {values.begin(), values.end()};
}

}  // namespace tacit
