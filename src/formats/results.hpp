#pragma once

#include "formats/records.hpp"

#include <filesystem>
#include <memory>
#include <optional>

/// Reading the records of `implicitize` and `approximate` back.
namespace tacit {

struct Record {
  std::string_view text;  ///< the whole line, in its `Results`
  std::size_t line = 0;

  std::size_t index = 0;
  Status status = Status::failed;
  std::string reason;
  std::vector<std::string> variables;
  std::vector<std::string> equations;
  std::optional<std::size_t> degree;
  std::optional<std::size_t> terms;
  std::uint64_t modulus = 0;
  std::string name;
  JobStamp stamp;

  /// For an approximation: which piece of how many, its u0, u1, v0 and v1, and its bound.
  std::size_t piece = 1;
  std::size_t pieces = 1;
  std::optional<Rectangle> domain;
  double distance_bound = 0;
  /// A box around the patch or piece: the least, then the greatest coordinates.
  std::optional<Box> box;

  [[nodiscard]] bool has_result() const {
    return status == Status::certified || status == Status::probable || status == Status::modular;
  }
};

struct Results {
  std::string name;
  std::unique_ptr<const std::string> text;
  std::vector<Record> records;

  /// The equations of one of the records. Throws `InputError`.
  [[nodiscard]] std::vector<Polynomial> equations(const Record& record) const;
};

enum class TornLine { refuse, drop };

/// Throws `InputError`. A last line that was cut short is an error, unless it is to be dropped.
[[nodiscard]] Results parse_results(std::string bytes, const std::string& name,
                                    TornLine torn = TornLine::refuse);
[[nodiscard]] Results read_results(const std::filesystem::path& file,
                                   TornLine torn = TornLine::refuse);

}  // namespace tacit
