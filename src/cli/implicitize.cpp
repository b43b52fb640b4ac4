#include "algebra/polynomial/spelling.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "cli/job_command.hpp"
#include "cli/notes.hpp"
#include "output/records/describe.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

namespace tacit::cli {
namespace {

/// Whether equations are short enough to print unasked: a screen for a lone patch, else a line.
bool fits_on_screen(const Record& record, bool is_alone) {
  constexpr std::size_t monomial_width = 6;
  return record.terms.value() * (record.digits.value() + monomial_width) <= (is_alone ? 2400 : 80);
}

Rope exact_row(const Record& record, bool is_alone, const JobFlags& flags) {
  Rope row = fmt::format("{:5} {:7} {:7} {:7}  {}\n", record.index, record.degree.value(),
                         record.terms.value(), record.digits.value(), status_text(record));
  const std::vector<Polynomial>& equations = record.equations.value().polynomials;
  if (flags.equations || fits_on_screen(record, is_alone)) {
    for (const Polynomial& equation : equations) {
      row += "      ";
      row += spell_out(equation, record.variables.value(), flags.threads);
      row += " = 0\n";
    }
    for (const Record::Number& number : record.numbers.value_or(std::vector<Record::Number>()))
      row += fmt::format("      where {} = 0 and {} is about {}\n", number.polynomial, number.name,
                         number.value);
    if (equations.empty()) row += "      no equation: the image fills its space\n";
  }
  for (const Record::Texts& factors : record.factors.value_or(std::vector<Record::Texts>()))
    row += "      factors: (" + join(factors, ") * (") + ")\n";
  return row;
}

Rope matrix_row(const Record& record) {
  const std::size_t size = record.rows.value().size();
  return fmt::format("{:5} {:7} {:>15}  {}\n", record.index, record.degree.value(),
                     fmt::format("{0}x{0} matrix", size), status_text(record));
}

Rope float_row(const Record& record, const FloatEquation& equation, const JobFlags& flags) {
  Rope row = fmt::format("{:5} {:7} {:7} {:7}  {}\n", record.index, record.degree.value(),
                         record.terms.value(), equation.correct_digits, status_text(record));
  if (!flags.equations) return row;
  for (const auto& [exponents, coefficient] : equation.terms) {
    Polynomial monomial(exponents.size());
    monomial.append(exponents, 1);
    monomial.name_variables(record.variables.value());
    row += fmt::format("      {} * {}\n", coefficient, monomial.to_string());
  }
  return row;
}

JobTable exact_table(const JobFlags& flags, const ImplicitizeOptions& options) {
  JobTable table;
  table.heading = "patch  degree   terms  digits  status\n";
  table.last_width = 7;
  table.row = [&](const PatchOutcome& outcome, bool is_alone) {
    if (outcome.approximation) return float_row(outcome.first(), *outcome.approximation, flags);
    if (outcome.matrix) return matrix_row(outcome.first());
    return exact_row(outcome.first(), is_alone, flags);
  };
  const bool is_matrix = options.form == Form::matrix;
  table.size = [is_matrix](const PatchOutcome& outcome) -> std::size_t {
    if (is_matrix) return outcome.matrix ? 1 : 0;
    return outcome.first().terms.value_or(0);
  };
  table.total = [&options, is_matrix](std::size_t sum) {
    return (options.modulus != 0 || !options.rationalizes ? "done, " : "certified, ") +
           (is_matrix ? counted(sum, "matrix", "matrices") : counted(sum, "term", "terms"));
  };
  table.trace = [&](const PatchOutcome& outcome) {
    std::size_t count = 0;
    return join(outcome.crossings, "", [&](const Crossing& crossing) {
      return fmt::format("patch {}: {}", outcome.first().index,
                         crossing_line(++count, crossing, options.path == Path::generic));
    });
  };
  table.statistics = [](const PatchOutcome& outcome) {
    constexpr std::array methods{"none", "walk", "direct"};
    return fmt::format("method {}, route {}", methods.at(static_cast<std::size_t>(outcome.method)),
                       outcome.route);
  };
  return table;
}

ExitStatus run_implicitize(Flags& flags) {
  JobFlags job;
  ImplicitizeOptions options;
  ExactExtras extras;
  job.declare(flags);
  flags.choice("--form", options.form, {{"expanded", Form::expanded}, {"matrix", Form::matrix}},
               "A sum of terms (the default), or the far shorter determinant of a matrix");
  flags.toggle("--entries", extras.entries, "Give records of the matrix form their entries too");
  declare_engine(flags, options, extras.crossings);
  flags.choice("--method", options.method,
               {{"auto", Method::automatic}, {"walk", Method::walk}, {"direct", Method::direct}},
               "The route (default: auto, the quickest)");
  flags.positive("--size-limit", options.size_limit,
                 "Skip equations estimated at more digits in all (default: 2e8)");
  flags.toggle("--factor", extras.factors, "Print the irreducible factors too");
  flags.toggle("--no-sharing", options.shares_traces,
               "Let no patch use another's work, so that each time stands alone", false);
  flags.toggle("--no-rationalize", options.rationalizes,
               "With --digits, give the coefficients as floats, unproved", false);
  flags.parse();
  if (extras.entries && !job.wants_json())
    throw ArgumentError("--entries needs JSON results, as with -o results.jsonl");
  options.keeps_stats = job.stats;
  return run_job_command(job, implicitize_task(options, extras), exact_table(job, options));
}

}  // namespace

const Command implicitize_command{
    "implicitize", "Find and prove the exact equations of patches",
    "  tacit implicitize patches/teapot.bpt\n"
    "  tacit implicitize patches/teapot.bpt --patches 17-20 -o spout.jsonl\n"
    "  tacit implicitize patches/teapot.bpt --form matrix -o forms.jsonl\n"
    "  tacit implicitize patches/torus.param --method walk --trace",
    run_implicitize};

}  // namespace tacit::cli
