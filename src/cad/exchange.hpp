#pragma once

#include <tacit/patch.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace tacit {

/// Whether the text is a STEP or an IGES file.
[[nodiscard]] bool is_exchange_file(std::string_view text);

/// The patches of every face of such a file. Throws `InputError`, also if there is no CAD module.
[[nodiscard]] std::vector<Patch> read_exchange_file(std::string_view text, const std::string& name);

}  // namespace tacit
