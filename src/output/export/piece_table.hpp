#pragma once

#include "output/records/record.hpp"

#include <string>
#include <vector>

namespace tacit {

/// The end of the C export of a CAD model: which function holds where, and a search by face.
class PieceTable {
 public:
  /// For a record that was exported. It is passed over unless it has one function on a face.
  void add(const Record& record);
  /// It is empty without any such record.
  [[nodiscard]] std::string text() &&;

 private:
  std::vector<std::pair<std::size_t, std::string>> rows_;  ///< each with its face
};

}  // namespace tacit
