#include "cli/shared_flags.hpp"

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "cli/notes.hpp"
#include "cli/progress.hpp"
#include "cli/startup.hpp"

#include <algorithm>

namespace tacit::cli {

void InputFlags::declare(Flags& flags, const std::string& operand, const std::string& help) {
  flags.text(operand, file, help);
  flags.text("-e,--expression", text, "The text itself, in place of " + operand);
}

void InputFlags::shift_operands(std::string& next) {
  if (!text.empty() && next.empty()) std::swap(file, next);
}

std::string InputFlags::name() const { return file.empty() ? "<text>" : display_name(file); }

Source InputFlags::source() const {
  if (file.empty() == text.empty())
    throw ArgumentError("the input is required, either as a file or as -e TEXT");
  return file.empty() ? Source{text, name()} : Source::of(file);
}

Flags::Flag OutputFlags::declare(Flags& flags, const std::vector<Format>& offered) {
  const Flags::Flag file = declare_untimed(flags, offered);
  flags.positive("--timeout", timeout, "Give up after so many seconds");
  flags.after_parse([this] {
    if (timeout) end_process_after(*timeout);
  });
  return file;
}

Flags::Flag OutputFlags::declare_untimed(Flags& flags, const std::vector<Format>& offered) {
  const Flags::Flag file =
      flags.text("-o,--output", path_, "Write to this file, which appears only when it is complete")
          .called("FILE");
  flags.toggle("-q,--quiet", quiet, "Show no progress");
  flags.count("--threads", threads, 1, 1024, "Threads to use (default: one for each core)");
  if (std::ranges::count(offered, Format::json) > 0) declare_format(flags, format, offered);
  flags.after_parse([this, &flags, offered] {
    output = flags.destination(path_, format ? std::vector{*format} : offered);
    if (!quiet) progress_line_ = show_progress();
  });
  return file;
}

Control OutputFlags::control() const {
  Control own = on_threads(threads);
  own.on_note = [](const std::string& line) { print_note(line + '\n'); };
  return own;
}

void ReportFlags::declare(Flags& flags) {
  declare_untimed(flags, {Format::text, Format::json});
  flags.toggle("--stats", stats, "Print what ran and its times to standard error");
  flags.positive("--timeout", timeout,
                 "Give up after so many seconds, for each patch if there are patches");
}

void declare_format(Flags& flags, std::optional<Format>& format,
                    const std::vector<Format>& offered) {
  std::vector<std::pair<std::string, std::optional<Format>>> choices{
      {"text", Format::text}, {"json", Format::json}, {"csv", Format::csv}};
  std::erase_if(choices,
                [&](const auto& own) { return std::ranges::count(offered, own.second) == 0; });
  flags.choice("--format", format, choices,
               "json is JSON Lines (default: what the name of the output asks for)");
}

void declare_patches(Flags& flags, std::string& list) {
  flags.text("--patches", list, "Only these patches, as in 1,17-20").called("LIST");
}

void declare_modulus(Flags& flags, std::uint64_t& modulus) {
  flags.count("--modulus", modulus, 0, (std::size_t{1} << 63) - 1, "Compute modulo this prime");
}

void declare_engine(Flags& flags, EngineOptions& options, bool& trace) {
  flags.choice("--arithmetic", options.arithmetic,
               {{"modular", Arithmetic::modular},
                {"float", Arithmetic::floating},
                {"rational", Arithmetic::rational}},
               "The numbers to compute with (default: modular)");
  flags.count("--digits", options.digits, 1, 4'000'000,
              "Digits of float arithmetic (default: as many as needed)");
  declare_modulus(flags, options.modulus);
  flags.choice("--path", options.path,
               {{"standard", Path::standard},
                {"perturbed", Path::perturbed},
                {"deterministic", Path::deterministic},
                {"generic", Path::generic}},
               "The path of the walk");
  flags.toggle("--no-early-abort", options.early_abort, "Walk all the way to the elimination order",
               false);
  flags.toggle("--trace", trace, "Print each crossing of the walk to standard error");
}

}  // namespace tacit::cli
