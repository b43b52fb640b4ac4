#pragma once

#include "cli/table_command.hpp"

#include <tacit/solid.hpp>

/// What the commands for solids share.
namespace tacit::cli {

struct SolidFlags : OutputFlags {
  std::string input;
  SolidOptions options;
  std::string bodies;

  void declare_part(Flags& flags);
  void declare_tolerance(Flags& flags);
  /// Opens or builds the solid, with progress and notes on standard error.
  [[nodiscard]] Solid solid() const;
};

void declare_bodies(Flags& flags, std::string& list);

/// A line for each pair of bodies that overlap.
void note_overlaps(const Solid& solid, const std::string& name, const Control& control);

/// How a command answers the rows of a table.
struct Query {
  std::string operand;
  ColumnRequest columns;
  std::string heading;   ///< of its text
  std::string npy_type;  ///< of the one number that an array holds for each row
  /// Appends the answer to one row. Throws `ArgumentError` for a row that makes no sense.
  void (*answer)(const Solid&, const double* row, AnswerFormat, std::string& output);
};

/// A flag that asks another query of the same table.
struct Alternative {
  std::string flag;
  std::string help;
  Query query;
};

/// Declares the flags, and streams the answers in the order of the rows.
ExitStatus run_query(Flags& flags, Query query, const std::optional<Alternative>& alternative = {});

template <class Number>
void append_raw(std::string& output, Number number) {
  output.append(reinterpret_cast<const char*>(&number), sizeof number);
}

}  // namespace tacit::cli
