#pragma once

#include "cli/answers.hpp"
#include "cli/shared_flags.hpp"
#include "input/tables/rows.hpp"

#include <functional>
#include <span>
#include <string>
#include <vector>

/// What the commands that answer the rows of a table share.
namespace tacit::cli {

/// Consecutive rows of a table, which take their answers in order.
class Questions {
 public:
  /// `first` is the number of the first row, from 1.
  Questions(std::span<const double> values, std::size_t width, std::size_t first,
            AnswerWriter& writer, std::span<const Rational> exact = {})
      : values_(values), exact_(exact), width_(width), first_(first), writer_(writer) {}

  [[nodiscard]] std::size_t size() const { return values_.size() / width_; }
  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::array<double, 3> point(std::size_t k) const { return vector_at(k * width_); }
  [[nodiscard]] std::array<double, 3> direction(std::size_t k) const {
    return vector_at(k * width_ + 3);
  }
  /// As it was written, if the columns were asked for exactly.
  [[nodiscard]] std::span<const Rational> exact_row(std::size_t k) const {
    return exact_.subspan(k * width_, width_);
  }

  /// Gives the next row all these answers.
  template <class Answer>
  void answer_next(const AnswerColumns<Answer>& columns, std::span<const Answer> answers) {
    cells_.clear();
    for (const Answer& answer : answers) {
      for (const AnswerColumn<Answer>& column : columns) cells_.push_back(column.value(answer));
    }
    writer_.add(first_ + done_, values_.subspan(done_ * width_, width_), cells_);
    ++done_;
  }

  /// Gives each row one answer.
  template <class Answer>
  void answer_each(const AnswerColumns<Answer>& columns, const std::vector<Answer>& answers) {
    for (const Answer& answer : answers) answer_next(columns, std::span(&answer, 1));
  }

 private:
  [[nodiscard]] std::array<double, 3> vector_at(std::size_t at) const {
    return {values_[at], values_[at + 1], values_[at + 2]};
  }

  std::span<const double> values_;
  std::span<const Rational> exact_;
  std::size_t width_;
  std::size_t first_;
  AnswerWriter& writer_;
  std::size_t done_ = 0;
  std::vector<AnswerValue> cells_;
};

/// A model that is ready for questions.
struct Answerer {
  std::string unit;  ///< or empty, if the model names none
  /// Throws `ArgumentError` if a row makes no sense. Several threads call it at once.
  std::function<void(Questions&)> answer;
  /// Writes what sums up all rows, if anything does.
  std::function<void(AnswerWriter&)> finish = {};
};

/// A table, and where the answers to its rows go.
struct TableFlags : OutputFlags {
  std::string table;
  ColumnRequest columns;
  std::string unit;

  void declare(Flags& flags, const std::string& operand,
               const std::vector<Format>& offered = {Format::text, Format::json, Format::csv,
                                                     Format::npy});
  /// The model's own unit, or else that of --unit. Throws `ArgumentError` if they differ.
  [[nodiscard]] std::string unit_of_model(const std::string& own) const;
  /// Opens the table, has `prepare` read the `model`, and streams the answers in the rows' order.
  void answer_rows(const std::string& model, const AnswerShape& shape,
                   const std::function<Answerer()>& prepare) const;
};

}  // namespace tacit::cli
