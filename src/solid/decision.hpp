#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

namespace tacit::solid {

/// Bit k is set where polynomial k of a cell is positive.
using Signs = std::uint32_t;

/// The answers that have been seen for some patterns of signs.
class Examples {
 public:
  /// Returns false, and keeps the earlier answer, if the pattern has had another.
  bool add(Signs signs, std::uint32_t answer) {
    return answers_.emplace(signs, answer).first->second == answer;
  }
  [[nodiscard]] const std::map<Signs, std::uint32_t>& answers() const { return answers_; }

 private:
  std::map<Signs, std::uint32_t> answers_;
};

/// A tree of tests on single signs.
struct Decision {
  std::uint32_t value = 0;     ///< the answer, or the sign to test
  std::vector<Decision> next;  ///< none for an answer, and otherwise for the bits 0 and 1

  /// A small tree that agrees with the examples. Each answer in it rests on one of them, and stands
  /// for the patterns that were not seen too.
  [[nodiscard]] static Decision learn(const Examples& examples, std::uint32_t otherwise);

  /// The signs that it asks for.
  [[nodiscard]] Signs tested() const {
    return next.empty() ? 0 : 1U << value | next[0].tested() | next[1].tested();
  }

  [[nodiscard]] std::uint32_t answer(Signs signs) const {
    return next.empty() ? value : next[signs >> value & 1].answer(signs);
  }
};

}  // namespace tacit::solid
