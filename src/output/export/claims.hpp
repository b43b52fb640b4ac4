#pragma once

#include "input/models/model.hpp"
#include "output/records/reader.hpp"

/// What a check script is to prove. docs/teapot.md has the argument.
namespace tacit {

/// The equations of a patch or of a piece. Its polynomials carry names that every language takes.
struct Claim {
  enum class Kind {
    hypersurface,  ///< substitution, irreducibility and rank
    whole_space,   ///< rank
    vanishing,     ///< substitution alone
    nothing,
    matrix,  ///< the conditions of a matrix form
  };
  Kind kind = Kind::nothing;
  std::string title;
  std::string left_out;  ///< what stays unproved, if anything does
  std::vector<std::string> variables;
  std::vector<Polynomial> equations;
  const Record* record = nullptr;  ///< for a matrix form

  /// The map. A patch keeps its control points, so that no expansion has to be trusted.
  std::optional<BezierPatch> net;
  std::vector<std::string> parameters;
  std::vector<Polynomial> map;  ///< the numerators, then the denominator
  std::vector<Polynomial> relations;
  Polynomial poles;

  /// Parameters at which the map has its full rank. For a false claim, they are any.
  std::vector<std::uint64_t> point;
};

/// What a record with a result claims. Throws `Error` if it has no equations over Q for this patch.
[[nodiscard]] Claim claim_of(const Patch& patch, StoredRecord& record);

/// x, y and z where that is what they are called, and otherwise the prefix with a number.
[[nodiscard]] std::vector<std::string> plain_names(const std::vector<std::string>& names,
                                                   char prefix);

}  // namespace tacit
