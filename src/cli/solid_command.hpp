#pragma once

#include "cli/table_command.hpp"
#include "input/models/model.hpp"

#include <tacit/solid.hpp>

/// What the commands for solids share.
namespace tacit::cli {

struct SolidFlags : OutputFlags {
  std::string input;
  SolidOptions options;
  std::string bodies;
  std::string unit;

  void declare_part(Flags& flags);
  void declare_tolerance(Flags& flags);
  void declare_unit(Flags& flags);
  /// Opens or builds the solid, with progress and notes on standard error.
  [[nodiscard]] Solid solid() const;
  /// The same, if the input has been read.
  [[nodiscard]] Solid solid(Source source) const;
};

void declare_bodies(Flags& flags, std::string& list);

/// A line for each pair of bodies that overlap.
void note_overlaps(const Solid& solid, const std::string& name, const Control& control);

/// How a command answers the rows of a table.
struct Query {
  std::string operand;
  ColumnRequest columns;
  AnswerShape shape;
  /// As in `Answerer`.
  void (*answer)(const Solid&, Questions&);
  /// In place of that, for a query that needs work before its first row.
  std::function<void(Questions&)> (*prepare)(const Solid&, const Control&) = nullptr;
};

/// A flag that asks another query of the same table.
struct Alternative {
  std::string flag;
  std::string help;
  Query query;
};

/// Declares the flags, and streams the answers in the order of the rows.
ExitStatus run_query(Flags& flags, Query query, const std::vector<Alternative>& alternatives = {});

[[nodiscard]] std::vector<Solid::Vector> points_of(const Questions& questions);
[[nodiscard]] std::vector<Solid::Ray> rays_of(const Questions& questions);

}  // namespace tacit::cli
