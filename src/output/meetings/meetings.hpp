#pragma once

#include "base/output_file.hpp"
#include "input/models/model.hpp"

#include <tacit/meet.hpp>

namespace tacit {

/// As the public `meet`.
[[nodiscard]] Meetings meet(const Model& model, const MeetOptions& options, const Control& control);

/// As text, JSON Lines, OBJ or VTP.
void write_meetings(const Meetings& meetings, const Destination& destination);

}  // namespace tacit
