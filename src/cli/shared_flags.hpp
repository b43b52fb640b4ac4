#pragma once

#include "cli/flags.hpp"
#include "input/models/model.hpp"

#include <tacit/control.hpp>
#include <tacit/options.hpp>

/// The groups of flags that several commands have.
namespace tacit::cli {

/// The input: a file, or text on the command line.
struct InputFlags {
  std::string file;
  std::string text;

  /// `operand` is what the help calls the file.
  void declare(Flags& flags, const std::string& operand, const std::string& help);
  /// With -e, the first operand is the one after the file. Call this after parsing.
  void shift_operands(std::string& next);

  [[nodiscard]] std::string name() const;
  /// Throws `ArgumentError` unless there is just one of the two.
  [[nodiscard]] Source source() const;
};

/// Where the output goes, and how the machine is used.
struct OutputFlags {
  Destination output;  ///< known after parsing
  /// What --format asks for. A command may set it in a step of its own, before `declare`'s.
  std::optional<Format> format;
  bool quiet = false;
  unsigned threads = 0;
  std::optional<double> timeout;

  /// The first format is the default. With JSON among them there is --format too. Returns the flag
  /// for the output. Parsing starts the progress line, and a timer that ends the run at --timeout.
  Flags::Flag declare(Flags& flags,
                      const std::vector<Format>& offered = {Format::text, Format::json});
  [[nodiscard]] bool wants_json() const { return output.format() == Format::json; }
  [[nodiscard]] Control control() const;

 protected:
  /// All but --timeout.
  Flags::Flag declare_untimed(Flags& flags, const std::vector<Format>& offered);

 private:
  std::string path_;
  std::shared_ptr<void> progress_line_;
};

/// Those, for a command whose results can report a timeout. It gives its own controls the deadline.
struct ReportFlags : OutputFlags {
  bool stats = false;

  void declare(Flags& flags);
};

/// --format, with those of text, json and csv that are offered.
void declare_format(Flags& flags, std::optional<Format>& format,
                    const std::vector<Format>& offered);
void declare_patches(Flags& flags, std::string& list);
void declare_modulus(Flags& flags, std::uint64_t& modulus);
void declare_engine(Flags& flags, EngineOptions& options, bool& trace);

}  // namespace tacit::cli
