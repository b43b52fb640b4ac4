#pragma once

#include "formats/json_writer.hpp"
#include "geometry/net.hpp"
#include "geometry/patch.hpp"
#include "runtime/rope.hpp"

#include <tacit/implicitize.hpp>

#include <string>
#include <vector>

/// Writing the JSON Lines that docs/output.md describes.
namespace tacit {

/// The version of the records. A reader takes this version and all earlier ones.
constexpr unsigned record_schema = 1;

/// What ties a record to the job that made it.
struct JobStamp {
  std::string job;        ///< a hash of the input's geometry and of the flags that shape results
  std::size_t count = 0;  ///< the patches in the input
  std::string selection;  ///< the patches of the whole job, on the shards of a partial one
};

/// The measures of a list of polynomials.
struct Measures {
  std::uint64_t degree = 0;
  std::size_t terms = 0;
  std::size_t digits = 0;  ///< of the longest coefficient

  Measures() = default;
  explicit Measures(const std::vector<Polynomial>& polynomials);
};

[[nodiscard]] std::vector<std::string> spell(const std::vector<Polynomial>& polynomials);

/// A record with its first fields.
[[nodiscard]] JsonObject open_record(Status status);
/// The same for a patch. `index` counts from 1.
[[nodiscard]] JsonObject open_record(std::size_t index, Status status);
/// Adds the equations with their variables and measures. Returns the line up to the end of the
/// equations, which the record goes on from.
[[nodiscard]] Rope add_equations(JsonObject& record, const std::vector<std::string>& variables,
                                 const std::vector<Polynomial>& equations, unsigned threads);
/// Adds the modulus if there is one, and else the proof.
JsonObject& add_guarantee(JsonObject& record, std::uint64_t modulus, std::string_view proof);
void add_box(JsonObject& record, const Box& box);
/// Adds the patch's origin and the stamp, and returns what is left of the line.
[[nodiscard]] std::string close_record(JsonObject& record, const Patch& patch,
                                       const JobStamp& stamp);

/// The whole line for a patch without a result.
[[nodiscard]] std::string failure_record(std::size_t index, Status status, std::string_view reason,
                                         const Patch& patch, const JobStamp& stamp);

/// A line as it would be if the job had not been split into shards.
[[nodiscard]] std::string without_selection(std::string_view line);

}  // namespace tacit
