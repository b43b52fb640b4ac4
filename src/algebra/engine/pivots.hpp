#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tacit {

/// An immutable vector of field elements, none of them zero. Only its maker can read it.
struct Coefficients {
  virtual ~Coefficients() = default;
};
using CoefficientsPtr = std::shared_ptr<const Coefficients>;

using Column = std::uint32_t;
using Columns = std::vector<Column>;
using ColumnSpan = std::span<const Column>;

/// An immutable list in one allocation, which copies share.
class SharedColumns {
  using List = Column[];  // NOLINT(modernize-avoid-c-arrays): as std::shared_ptr wants it

 public:
  SharedColumns() = default;
  /// `fill` gets the span of the list.
  template <class Fill>
  SharedColumns(std::size_t size, Fill fill)
      : data_(std::make_shared_for_overwrite<List>(size)), size_(size) {
    fill(std::span(data_.get(), size));
  }
  explicit SharedColumns(ColumnSpan columns)
      : SharedColumns(columns.size(), [&](auto own) { std::ranges::copy(columns, own.begin()); }) {}

  [[nodiscard]] const Column* begin() const { return data_.get(); }
  [[nodiscard]] const Column* end() const { return begin() + size_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Column operator[](std::size_t i) const { return begin()[i]; }

 private:
  std::shared_ptr<List> data_;
  std::size_t size_ = 0;
};

/// A sparse row. If there are fewer columns than coefficients, they place the last coefficients.
struct Row {
  CoefficientsPtr coefficients;  ///< null for a zero row
  SharedColumns columns;

  explicit operator bool() const { return coefficients != nullptr; }
  [[nodiscard]] Column lead() const { return columns[0]; }
};

/// A row that leads with a 1, and whose other columns are lower.
struct Pivot : Row {
  bool is_used = false;
  std::optional<std::uint32_t> place_in_trace{};
};

/// The columns of a matrix, with their order and their pivots. A derived class may make a pivot
/// only when it is first used, and so find more columns.
///
/// Rows are reduced in a sweep: `start_sweep`, `touch` their columns, `use` each `next` column that
/// is not zero, and collect the `rest`.
class Pivots {
 public:
  explicit Pivots(std::size_t column_count = 0);
  Pivots(Pivots&&) = default;
  Pivots& operator=(Pivots&&) = default;
  virtual ~Pivots() = default;

  [[nodiscard]] std::size_t column_count() const { return states_.size(); }
  void add_columns(std::size_t count);
  void set(Row pivot);

  /// Whether few rows are likely to need the same pivot.
  [[nodiscard]] virtual bool is_sparse() const { return false; }

  void start_sweep();
  void touch(ColumnSpan columns);
  /// The highest column with a pivot that may have been touched, and has not had its turn.
  [[nodiscard]] std::optional<Column> next();
  /// A guess at a column that `next` will soon give.
  [[nodiscard]] Column coming() const {
    constexpr std::size_t lookahead = 3;
    return next_mark_ + lookahead < ranked_count_ ? ranked_[next_mark_ + lookahead] : 0;
  }
  /// The pivot of a column, whose columns are now touched. It lasts until the next one is made.
  const Row& use(Column column);
  /// One that has been used.
  [[nodiscard]] Pivot& operator[](Column column) { return pivots_[states_[column]]; }
  /// The columns without a pivot that may have been touched. This ends the sweep, and the caller
  /// may change the list.
  [[nodiscard]] Columns& rest();

  /// The position of the highest.
  [[nodiscard]] std::size_t lead_of(ColumnSpan columns);

 protected:
  using Key = __uint128_t;

  /// Columns are ordered by their keys, which are below 2^127, and then by `is_below_in_tie`.
  [[nodiscard]] virtual Key key_of(Column column) const { return column; }
  [[nodiscard]] virtual bool is_below_in_tie(Column /*a*/, Column /*b*/) const { return false; }
  /// Asks for all keys again. They must give the same order.
  void renew_keys();
  [[nodiscard]] bool is_below(Column a, Column b);

  /// Says that `make_pivot` can give the pivot of a column, if that has none.
  void promise_pivot(Column column);
  virtual Row make_pivot(Column /*column*/) { return {}; }
  [[nodiscard]] const std::vector<Pivot>& pivots() const { return pivots_; }
  /// Turns the other pivots back into promises. Those that stay count as unused.
  void keep_pivots(const std::function<bool(const Pivot&)>& stays);
  void remove_columns();

 private:
  /// A column's state is the place of its pivot, or one of these.
  static constexpr std::uint32_t free = ~std::uint32_t{0};
  static constexpr std::uint32_t promised = free - 1;
  static constexpr std::uint32_t unranked = ~std::uint32_t{0};

  /// The order of columns that have their keys.
  [[nodiscard]] auto below() const {
    return [this](Column a, Column b) {
      return keys_[a] != keys_[b] ? keys_[a] < keys_[b] : is_below_in_tie(a, b);
    };
  }
  void need_key(Column column) {
    if (keys_[column] == 0) keys_[column] = key_of(column) + 1;
  }
  void rank_columns();
  [[nodiscard]] std::size_t first_mark(std::size_t from) const {
    return marks_[from] != 0 ? from : marks_.find(1, from);
  }
  void mark(ColumnSpan columns);
  void enqueue(Column column);

  std::vector<std::uint32_t> states_;
  std::vector<Pivot> pivots_;
  std::vector<Key> keys_;  ///< one more than `key_of`, or 0 before it is needed

  // A sweep finds the columns that have been ranked by marks at their ranks, and the others by a
  // heap. A dense sweep marks all at once, and so need not look at the entries of its pivots.
  Columns with_pivot_;  ///< the first `ranked_count_` descend
  std::size_t ranked_count_ = 0;
  Columns ranked_;  ///< those, followed by the columns that had no pivot
  std::vector<std::uint32_t> ranks_;
  std::string marks_;
  std::size_t next_mark_ = 0;
  Columns heap_;
  std::size_t repeat_count_ = 0;  ///< of pivots without a rank that were used again
  Columns rest_;

  bool is_dense_ = true;
  std::size_t touch_count_ = SIZE_MAX;
  Column seen_count_ = 0;  ///< the columns that a dense sweep knows of
  std::uint32_t sweep_ = 0;
  std::vector<std::uint32_t> last_sweeps_;  ///< the last that touched each column without a rank
};

}  // namespace tacit
