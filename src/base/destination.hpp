#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tacit {

/// The formats that tacit writes.
enum class Format {
  text,
  json,  ///< JSON Lines
  csv,
  npy,
  vti,
  png,
  svg,
  solid,
  bpt,
  c,
  glsl,
  povray,
  singular,
  macaulay2,
  python,
  mathematica,
  latex,
  xml,
  obj,
  vtp,
};

/// A place for an output, which has been checked before any work is done for it. Every output is
/// written through one, so none replaces an input or has a name that promises another format.
class Destination {
 public:
  /// Standard output, for text.
  Destination() = default;

  /// An empty path or "-" is standard output. The format is the one among `offered` that the ending
  /// of the name asks for, or the first if the ending means nothing. `inputs` are all the files
  /// that the run reads, where "-" is standard input.
  /// Throws `ArgumentError`, and `InputError` for a place that cannot be written.
  Destination(const std::filesystem::path& path, const std::vector<Format>& offered,
              const std::vector<std::filesystem::path>& inputs = {});

  [[nodiscard]] Format format() const { return format_; }
  /// For messages.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Whether it is a regular file, and no device, pipe or open descriptor such as /dev/fd/3.
  [[nodiscard]] bool is_file() const { return is_file_; }
  [[nodiscard]] bool is_standard_output() const { return file_.empty(); }
  /// The descriptor of this process that the name stands for.
  [[nodiscard]] std::optional<int> descriptor() const { return descriptor_; }

  /// The end of the name's chain of links, which need not exist yet.
  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  /// Where an output is put together, and which no later run needs.
  [[nodiscard]] std::filesystem::path draft() const { return file_.string() + ".partial.new"; }
  /// Where a job keeps its finished records until it has them all.
  [[nodiscard]] std::filesystem::path journal() const { return file_.string() + ".partial"; }

 private:
  void follow_links();
  void refuse_to_replace(const std::filesystem::path& input) const;

  std::string name_ = "<stdout>";
  std::filesystem::path file_;
  std::optional<int> descriptor_ = 1;
  bool is_file_ = false;
  Format format_ = Format::text;
};

}  // namespace tacit
