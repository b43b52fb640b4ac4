#pragma once

#include "base/byte_source.hpp"
#include "base/text.hpp"

#include <string>

namespace tacit {

/// A text file of any length as UTF-8 with LF line ends, a part at a time. Its methods throw
/// `InputError`.
class TextSource {
 public:
  /// `lines_before` have been read from the source already.
  explicit TextSource(ByteSource source, std::size_t lines_before = 0);

  /// About the next MiB of the file up to the end of a line, which may not be longer than that.
  [[nodiscard]] std::string next_lines();

  /// Whether nothing is left.
  [[nodiscard]] bool has_ended() const { return has_ended_ && rest_.empty(); }
  [[nodiscard]] const std::string& name() const { return source_.name(); }

 private:
  ByteSource source_;
  Decoder decoder_;
  std::size_t lines_;
  std::string returns_;  ///< carriage returns that a line feed may follow
  std::string rest_;     ///< of a line that has not ended
  bool has_ended_ = false;
};

}  // namespace tacit
