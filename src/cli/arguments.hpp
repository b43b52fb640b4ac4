#pragma once

#include <tacit/approximate.hpp>
#include <tacit/dynamic.hpp>
#include <tacit/fan.hpp>
#include <tacit/groebner.hpp>
#include <tacit/implicitize.hpp>
#include <tacit/knapsack.hpp>

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace tacit::cli {

enum ExitStatus { success = 0, failure = 1, misuse = 2 };

/// The command line, as parsed. Each command reads the fields of its own flags.
struct Arguments {
  ExitStatus (*command)(const Arguments&) = nullptr;

  std::string input;
  std::string results;
  std::vector<std::string> operands;  ///< the files of merge, or the weights of knapsack

  std::string output;
  std::string format;
  unsigned threads = 0;
  std::optional<double> timeout;
  bool quiet = false;
  bool stats = false;
  bool trace = false;

  std::string patches;
  std::string shard;
  bool resume = false;
  bool equations = false;
  bool factor = false;

  EngineOptions engine;
  ImplicitizeOptions implicitize;
  ApproximateOptions approximate;
  GroebnerOptions groebner;
  DynamicOptions dynamic;
  FanOptions fan;
  KnapsackOptions knapsack;

  std::vector<std::string> eliminated;
  std::vector<std::string> targets;
  std::string language;
  std::string svg;
  bool universal = false;
  std::vector<unsigned> size{800, 600};
  std::vector<double> view{-70, 25};

  /// Whether results are JSON Lines: by --format, or else by the name of the output.
  [[nodiscard]] bool wants_json() const {
    return format.empty() ? output.ends_with(".jsonl") || output.ends_with(".json")
                          : format == "json";
  }

  /// The threads, and a deadline that starts now.
  [[nodiscard]] Control control() const;
};

/// The arguments, or the exit status if parsing has already printed help or an error.
[[nodiscard]] std::variant<Arguments, ExitStatus> parse_arguments(int count,
                                                                  const char* const* values);

}  // namespace tacit::cli
