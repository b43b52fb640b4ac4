#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/reports.hpp"
#include "cli/single.hpp"
#include "formats/records.hpp"
#include "ideal/lazy_basis.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

namespace tacit::cli {
namespace {

/// Writes the polynomials one at a time, with `between` between them, and measures them.
Measures write_polynomials(const LazyBasis& result, std::string_view between, const Writer& write) {
  Measures total;
  for (std::size_t i = 0; i < result.size; ++i) {
    const Polynomial f = result.polynomial(i);
    total.degree = std::max(total.degree, f.degree());
    total.terms += f.size();
    write(std::string(i > 0 ? between : "") + f.to_string());
  }
  return total;
}

void write_text(const LazyBasis& result, const Writer& write) {
  const GroebnerBasis& header = result.header;
  const Measures measures = write_polynomials(result, "\n", write);
  const std::string field =
      header.characteristic == 0 ? "Q" : fmt::format("GF({})", header.characteristic);
  write(fmt::format("{}total: {}, degree {}, {}; {} in {} over {}; {}\n",
                    result.size > 0 ? "\n" : "", counted(result.size, "polynomial", "polynomials"),
                    measures.degree, counted(measures.terms, "term", "terms"), header.order,
                    join(header.variables, ","), field, to_string(header.status)));
}

void write_record(const LazyBasis& result, const Writer& write) {
  const GroebnerBasis& header = result.header;
  JsonObject record = open_record(header.status);
  record.add("variables", header.variables).add("order", header.order);
  // The reader of ideals takes no name that a JSON string would have to escape.
  write(record.add_json("basis", result.size > 0 ? "[\"" : "[").flush());
  const Measures measures = write_polynomials(result, "\",\"", write);
  write(result.size > 0 ? "\"]" : "]");
  record.add("degree", measures.degree).add("terms", measures.terms);
  write(add_guarantee(record, header.characteristic, header.proof).finish() + '\n');
}

LazyBasis with_fixed_order(const Ideal& ideal, const Arguments& arguments, const Control& control) {
  GroebnerOptions options = arguments.groebner;
  std::size_t crossings = 0;
  std::size_t longest = 0;
  options.on_crossing = [&](const Crossing& crossing) {
    ++crossings;
    longest = std::max(longest, crossing.longest_initial_form);
    if (arguments.trace)
      print_note(crossing_line(crossings, crossing, options.path == Path::generic));
  };
  LazyBasis result = eliminate_lazily(ideal, arguments.eliminated, options, control);
  if (arguments.stats) {
    constexpr std::array algorithms{"auto", "f4", "buchberger", "walk", "fglm"};
    const std::string walk =
        fmt::format("{} conversions, longest initial form {}, ", crossings, longest);
    print_note(fmt::format(
        "algorithm {}, {}{}\n", algorithms.at(static_cast<std::size_t>(result.header.algorithm)),
        result.header.algorithm == Algorithm::walk ? walk : "", stages_text(result.header.stages)));
  }
  return result;
}

LazyBasis with_dynamic_order(const Ideal& ideal, const Arguments& arguments,
                             const Control& control) {
  const GroebnerOptions& given = arguments.groebner;
  const bool has_algorithm =
      given.algorithm != Algorithm::automatic && given.algorithm != Algorithm::buchberger;
  if (has_algorithm || !given.from.empty() || given.path || !given.early_abort ||
      !arguments.eliminated.empty()) {
    throw ArgumentError(
        "--order dynamic is an algorithm of its own, without a start order, a path or elimination");
  }
  DynamicOptions options = arguments.dynamic;
  static_cast<EngineOptions&>(options) = arguments.engine;
  options.certify = given.certify;
  const DynamicBasis result = dynamic_basis(ideal, options, control);
  if (arguments.stats) {
    const DynamicStatistics& counts = result.statistics;
    print_note(fmt::format(
        "algorithm dynamic, {}\nrejected by corners {}, rejected by disjoint cones {}, programs "
        "solved {}, programs failed {}, "
        "constraints {}, S-polynomials {}, polynomials {}, distinct terms {}\n",
        stages_text(result.stages), counts.rejected_by_boundary_vectors,
        counts.rejected_by_disjoint_cones, counts.programs_solved, counts.programs_failed,
        counts.constraints, counts.s_polynomials, result.basis.size(), counts.distinct_terms));
  }
  return LazyBasis::of(static_cast<const GroebnerBasis&>(result));
}

}  // namespace

ExitStatus run_groebner(const Arguments& arguments) {
  const Ideal ideal = read_ideal(arguments.input);
  return run_single(arguments, "primes", [&](const Control& control, const Writer& write) {
    const auto compute =
        arguments.groebner.order == "dynamic" ? with_dynamic_order : with_fixed_order;
    (arguments.wants_json() ? write_record : write_text)(compute(ideal, arguments, control), write);
  });
}

}  // namespace tacit::cli
