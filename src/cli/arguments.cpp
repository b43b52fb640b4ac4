#include "cli/arguments.hpp"

#include "cli/commands.hpp"
#include "formats/number.hpp"
#include "runtime/strings.hpp"

#include <tacit/errors.hpp>
#include <tacit/version.hpp>

#include <CLI/CLI.hpp>

#include <cmath>
#include <iostream>

namespace tacit::cli {
namespace {

using App = CLI::App;

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

/// An option that takes one of some words.
template <class Target, class Value = Target>
CLI::Option* add_choice(App& app, const std::string& name, Target& target, Choices<Value> choices,
                        const std::string& help) {
  const std::string spelled = join(choices, "|", [](const auto& choice) { return choice.first; });
  const auto set = [=, &target](const std::string& word) {
    const auto found = std::ranges::find(choices, word, &Choices<Value>::value_type::first);
    if (found == choices.end())
      throw CLI::ValidationError(name, quote(word) + " is not one of " + spelled);
    target = found->second;
  };
  return app.add_option_function<std::string>(name, set, help)->type_name(spelled);
}

/// An option that takes a whole number within bounds. CLI11's own conversion would wrap.
template <class Target>
void add_count(App& app, const std::string& name, Target& target, std::size_t least,
               std::size_t most, const std::string& help) {
  const auto set = [=, &target](const std::string& word) {
    const std::optional<std::size_t> value = parse_count(word, most);
    if (!value || *value < least) {
      throw CLI::ValidationError(name, quote(word) + " is not a whole number from " +
                                           std::to_string(least) + " to " + std::to_string(most));
    }
    target = static_cast<Target>(*value);
  };
  app.add_option_function<std::string>(name, set, help)->type_name("N");
}

template <class Target>
CLI::Option* add_positive(App& app, const std::string& name, Target& target,
                          const std::string& help) {
  const auto set = [=, &target](double value) {
    if (!(value > 0)) throw CLI::ValidationError(name, "the value must be above 0");
    target = value;
  };
  return app.add_option_function<double>(name, set, help)->type_name("X");
}

void add_output(App& app, Arguments& a) {
  app.add_option("-o,--output", a.output,
                 "Write to this file, which appears only when it is complete")
      ->type_name("FILE");
  app.add_flag("-q,--quiet", a.quiet, "Show no progress");
  add_count(app, "--threads", a.threads, 1, 1024, "Threads to use (default: one for each core)");
}

void add_reports(App& app, Arguments& a) {
  add_output(app, a);
  add_choice<std::string>(app, "--format", a.format, {{"text", "text"}, {"json", "json"}},
                          "text, or JSON Lines (default for -o NAME.jsonl)");
  app.add_flag("--stats", a.stats, "Print what ran and its times to standard error");
  add_positive(app, "--timeout", a.timeout,
               "Give up after so many seconds, for each patch if there are patches");
}

void add_patches(App& app, Arguments& a) {
  app.add_option("--patches", a.patches, "Only these patches, as in 1,17-20")->type_name("LIST");
}

void add_job(App& app, Arguments& a) {
  app.add_option("FILE", a.input, "Patches, formulas or a CAD model; - is standard input")
      ->required();
  add_reports(app, a);
  add_patches(app, a);
  app.add_flag("--equations", a.equations, "In text, print equations of any length");
  app.add_flag("--resume", a.resume, "Keep the records that an earlier run wrote toward -o FILE");
  app.add_option("--shard", a.shard, "Do part K of N parts of even cost")->type_name("K/N");
}

void add_modulus(App& app, Arguments& a) {
  add_count(app, "--modulus", a.engine.modulus, 0, (std::size_t{1} << 63) - 1,
            "Compute modulo this prime");
}

void add_engine(App& app, Arguments& a) {
  add_choice<Arithmetic>(app, "--arithmetic", a.engine.arithmetic,
                         {{"modular", Arithmetic::modular},
                          {"float", Arithmetic::floating},
                          {"rational", Arithmetic::rational}},
                         "The numbers to compute with (default: modular)");
  add_count(app, "--digits", a.engine.digits, 1, 4'000'000,
            "Digits of float arithmetic (default: as many as needed)");
  add_modulus(app, a);
  add_choice<std::optional<Path>, Path>(app, "--path", a.engine.path,
                                        {{"standard", Path::standard},
                                         {"perturbed", Path::perturbed},
                                         {"deterministic", Path::deterministic},
                                         {"generic", Path::generic}},
                                        "The path of the walk");
  app.add_flag_callback(
      "--no-early-abort", [&a] { a.engine.early_abort = false; },
      "Walk all the way to the elimination order");
  app.add_flag("--trace", a.trace, "Print each crossing of the walk to standard error");
}

void add_ideal(App& app, Arguments& a) {
  app.add_option("IDEAL", a.input, "An ideal in msolve's or gfan's format; - is standard input")
      ->required();
  add_reports(app, a);
}

void add_basis(App& app, Arguments& a) {
  add_ideal(app, a);
  add_engine(app, a);
  app.add_option("--order", a.groebner.order,
                 "lex, grlex, grevlex (default), weight:1,3,0 or matrix:1,1;1,0")
      ->type_name("ORDER");
  app.add_option("--from", a.groebner.from, "The start order of the walk or of FGLM")
      ->type_name("ORDER");
  add_choice<Algorithm>(app, "--algorithm", a.groebner.algorithm,
                        {{"auto", Algorithm::automatic},
                         {"f4", Algorithm::f4},
                         {"buchberger", Algorithm::buchberger},
                         {"walk", Algorithm::walk},
                         {"fglm", Algorithm::fglm}},
                        "All give the same basis (default: auto)");
  app.add_flag("--certify", a.groebner.certify, "Prove a result over Q");
}

void define_implicitize(App& app, Arguments& a) {
  add_job(app, a);
  add_engine(app, a);
  add_choice<Method>(
      app, "--method", a.implicitize.method,
      {{"auto", Method::automatic}, {"walk", Method::walk}, {"direct", Method::direct}},
      "The route (default: auto, the quickest)");
  add_positive(app, "--size-limit", a.implicitize.size_limit,
               "Skip equations estimated at more digits in all (default: 2e8)");
  app.add_flag("--factor", a.factor, "Print the irreducible factors too");
}

void define_verify(App& app, Arguments& a) {
  app.add_option("FILE", a.input, "The input that the results came from")->required();
  app.add_option("RESULTS", a.results, "JSON Lines from implicitize or approximate")->required();
  add_reports(app, a);
  add_patches(app, a);
}

void define_approximate(App& app, Arguments& a) {
  add_job(app, a);
  add_positive(app, "--tolerance", a.approximate.tolerance,
               "The largest distance allowed, in the model's unit")
      ->required();
  add_count(app, "--degree", a.approximate.degree, 1, 8,
            "The highest degree; each piece takes the lowest that serves (default: 5)");
}

void define_convert(App& app, Arguments& a) {
  app.add_option("FILE", a.input, "Patches or a CAD model")->required();
  add_output(app, a);
  add_patches(app, a);
}

void define_export(App& app, Arguments& a) {
  app.add_option("RESULTS", a.results, "JSON Lines from implicitize or approximate")->required();
  app.add_option("--to", a.language, "The language to write")
      ->type_name("c|glsl|povray|singular|macaulay2|sympy|mathematica")
      ->required();
  add_output(app, a);
  add_patches(app, a);
}

void define_render(App& app, Arguments& a) {
  app.add_option("FILE", a.input, "Patches or a CAD model")->required();
  app.add_option("RESULTS", a.results, "Their equations (default: implicitize them now)");
  add_output(app, a);
  app.get_option("--output")->required();
  add_patches(app, a);
  app.add_option("--size", a.size, "Width and height in pixels (default: 800x600)")
      ->delimiter('x')
      ->expected(2)
      ->allow_extra_args(false)
      ->type_name("WxH")
      ->check(CLI::Range(1, 8192));
  app.add_option("--view", a.view, "Azimuth and elevation in degrees (default: -70,25)")
      ->delimiter(',')
      ->expected(2)
      ->allow_extra_args(false)
      ->type_name("A,E")
      ->check(CLI::Range(-360.0, 360.0));
}

void define_merge(App& app, Arguments& a) {
  app.add_option("RESULTS", a.operands, "The parts of one job, in any order")->required();
  add_output(app, a);
  add_choice<std::string>(app, "--format", a.format, {{"json", "json"}},
                          "The result is always JSON Lines");
}

void define_groebner(App& app, Arguments& a) {
  add_basis(app, a);
  app.get_option("--order")->description(
      "lex, grlex, grevlex (default), weight:1,3,0, matrix:1,1;1,0 or dynamic");
  add_choice<Strategy>(app, "--strategy", a.dynamic.strategy,
                       {{"sugar", Strategy::sugar}, {"normal", Strategy::normal}},
                       "How the dynamic algorithm picks pairs (default: sugar)");
  app.add_flag_callback(
      "--no-boundary-vectors", [&a] { a.dynamic.use_boundary_vectors = false; },
      "Switch off that criterion of the dynamic algorithm");
  app.add_flag_callback(
      "--no-disjoint-cones", [&a] { a.dynamic.use_disjoint_cones = false; },
      "Switch off that criterion of the dynamic algorithm");
}

void define_eliminate(App& app, Arguments& a) {
  add_basis(app, a);
  app.add_option("--variables", a.eliminated, "The variables to remove, as in u,v")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("LIST")
      ->required();
}

void define_fan(App& app, Arguments& a) {
  add_ideal(app, a);
  add_modulus(app, a);
  add_choice<FanAlgorithm>(
      app, "--algorithm", a.fan.algorithm,
      {{"traversal", FanAlgorithm::traversal}, {"mora-robbiano", FanAlgorithm::mora_robbiano}},
      "Both give the same fan (default: traversal)");
  app.add_flag("--universal", a.universal, "Print the universal Groebner basis too");
  CLI::Option* svg =
      app.add_option("--svg", a.svg, "Draw the fan, for two or three variables")->type_name("FILE");
  const auto set_target = [&a](const std::string& order) {
    a.groebner.order = order;
    a.groebner.algorithm = Algorithm::walk;
  };
  CLI::Option* order =
      app.add_option_function<std::string>("--order", set_target, "Draw a walk to this order")
          ->type_name("ORDER")
          ->needs(svg);
  app.add_option("--from", a.groebner.from, "Start that walk here (default: grevlex)")
      ->type_name("ORDER")
      ->needs(order);
}

void define_knapsack(App& app, Arguments& a) {
  app.add_option("WEIGHTS", a.operands, "Whole numbers from 1 up")->required();
  add_reports(app, a);
  app.add_option("--target", a.targets, "The sums to reach, as in 43,44")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("LIST");
  add_choice<KnapsackAlgorithm>(app, "--algorithm", a.knapsack.algorithm,
                                {{"auto", KnapsackAlgorithm::automatic},
                                 {"walk", KnapsackAlgorithm::walk},
                                 {"buchberger", KnapsackAlgorithm::buchberger}},
                                "All give the same test set (default: auto)");
}

struct Command {
  const char* name;
  const char* summary;
  void (*define)(App&, Arguments&);
  ExitStatus (*run)(const Arguments&);
  const char* examples;
};

constexpr std::array<Command, 11> commands{{
    {"implicitize", "Find and prove the exact equations of patches", define_implicitize,
     run_implicitize,
     "  tacit implicitize patches/teapot.bpt\n  tacit implicitize patches/teapot.bpt --patches "
     "17-20 -o spout.jsonl\n  tacit implicitize patches/torus.param --method walk --trace"},
    {"verify", "Prove stored results again", define_verify, run_verify,
     "  tacit verify patches/teapot.bpt spout.jsonl"},
    {"approximate", "Fit low-degree equations within a proved distance", define_approximate,
     run_approximate, "  tacit approximate patches/teapot.bpt --tolerance 1e-3 -o pieces.jsonl"},
    {"convert", "Write the patches of a model as BPT", define_convert, run_convert,
     "  tacit convert model.step -o model.bpt"},
    {"export", "Write results as code, or for an algebra system", define_export, run_export,
     "  tacit export spout.jsonl --to c -o spout.c"},
    {"render", "Ray-cast the equations into a PNG picture", define_render, run_render,
     "  tacit render patches/teapot.bpt -o teapot.png"},
    {"merge", "Join the shards of a job", define_merge, run_merge,
     "  tacit merge part1.jsonl part2.jsonl -o all.jsonl"},
    {"groebner", "Compute a reduced Groebner basis", define_groebner, run_groebner,
     "  tacit groebner patches/ideals/cyclic5.ms --order lex --certify\n  tacit groebner "
     "patches/ideals/cyclic5.ms --order dynamic --modulus 32003 --stats"},
    {"eliminate", "Eliminate variables from an ideal", define_eliminate, run_groebner,
     "  tacit eliminate patches/ideals/nowell.ms --variables x"},
    {"fan", "List the cones of a Groebner fan", define_fan, run_fan,
     "  tacit fan patches/ideals/nowell.ms --svg fan.svg --from lex --order weight:1,3,0"},
    {"knapsack", "Decide which sums some weights can reach", define_knapsack, run_knapsack,
     "  tacit knapsack 6 9 20 --target 43,44"},
}};

}  // namespace

Control Arguments::control() const {
  Control result;
  result.threads = threads;
  if (timeout) {
    constexpr double longest = 1e9;  // seconds, well within the range of the clock
    const std::chrono::duration<double> seconds(std::min(*timeout, longest));
    result.deadline = std::chrono::steady_clock::now() +
                      std::chrono::duration_cast<std::chrono::nanoseconds>(seconds);
  }
  return result;
}

std::variant<Arguments, ExitStatus> parse_arguments(int count, const char* const* values) {
  Arguments arguments;
  App app("Exact, certified implicit equations of curves and surface patches.", "tacit");
  app.set_version_flag(
      "--version", [] { return "tacit " + std::string(version()) + "\n" + build_description(); });
  app.footer("tacit COMMAND --help has the flags and examples of each command.");
  app.require_subcommand(1);
  app.failure_message([](const App*, const CLI::Error& error) {
    return std::string("tacit: ") + error.what() + "\nTry --help.\n";
  });
  for (const Command& command : commands) {
    App& own = *app.add_subcommand(command.name, command.summary);
    // Defining every command's flags would take longer than a small job.
    if (count < 2 || std::string_view(values[1]) != command.name) continue;
    own.footer(std::string("Examples:\n") + command.examples);
    command.define(own, arguments);
    arguments.command = command.run;
  }
  try {
    if (count >= 2 && arguments.command == nullptr && values[1][0] != '-')
      throw CLI::ValidationError(quote(values[1]) + " is not a command");
    app.parse(count, values);
    if (arguments.command == nullptr) throw CLI::ValidationError("the command must come first");
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? success : misuse;
  }
  static_cast<EngineOptions&>(arguments.implicitize) = arguments.engine;
  static_cast<EngineOptions&>(arguments.groebner) = arguments.engine;
  arguments.dynamic.modulus = arguments.fan.modulus = arguments.engine.modulus;
  return arguments;
}

}  // namespace tacit::cli
