#pragma once

#include <tacit/approximate.hpp>

#include <string>
#include <vector>

namespace tacit {

/// The records of all the pieces of a patch, as the JSON Lines that `export_records` takes. The
/// patch has the number `index`, from 1, in a model of `count`. Nothing is proved again.
[[nodiscard]] std::string to_records(const Patch& patch, std::vector<Piece> pieces,
                                     std::size_t index = 1, std::size_t count = 1);

}  // namespace tacit
