#pragma once

#include <tacit/errors.hpp>

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

/// The text layer under all readers.
namespace tacit {

/// The name of a file in messages. "-" is standard input.
[[nodiscard]] std::string display_name(const std::filesystem::path& file);

/// The bytes of a file. Throws `InputError`.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& file);

/// Turns the bytes of one text into valid UTF-8, a part at a time. What is not valid in the charset
/// becomes U+FFFD, which no reader takes for a digit, a letter or a blank.
class Decoder {
 public:
  /// `charset` is a name that iconv knows.
  explicit Decoder(const char* charset);

  /// That of a file with these first bytes: what its byte-order mark says, or else UTF-8.
  [[nodiscard]] static const char* charset_of(std::string_view start);

  /// A part may end within a character.
  void append(std::string& text, std::string_view bytes, bool is_last);

 private:
  /// Moves the valid start of the bytes to the text.
  void take_valid(std::string& text, std::string_view& bytes);

  std::unique_ptr<void, int (*)(void*)> converter_;  ///< null for UTF-8
  std::size_t unit_;                                 ///< the bytes of a code unit
  std::string pending_;                              ///< what may be the start of a character
};

/// The same for a whole text.
[[nodiscard]] std::string as_utf8(std::string_view bytes, const char* charset = "UTF-8");

/// Gives whole lines of a decoded file LF as their ends, and drops a byte-order mark. Throws
/// `InputError` for what is not text.
void tidy_lines(std::string& text, const std::string& name, std::size_t lines_before = 0);

/// The text of a whole file, decoded and tidied, without Markdown's code fences.
[[nodiscard]] std::string decode(std::string bytes, const std::string& name);

/// Spells typography in ASCII: spaces, minus and times signs, superscripts, subscripts and
/// full-width forms.
[[nodiscard]] std::string plain_symbols(std::string text);

/// The code point that starts at `at` in valid UTF-8. Moves `at` past it.
[[nodiscard]] char32_t next_code_point(std::string_view text, std::size_t& at);

struct Line {
  std::string_view text;
  std::size_t number = 0;
};

/// Reads the lines of a text that are not blank, without their margins and comments.
/// A copy of a reader remembers its place.
class LineReader {
 public:
  /// `comment` starts a comment, unless it is zero. The text must outlive the reader.
  explicit LineReader(std::string_view text, char comment = '#') : rest_(text), comment_(comment) {}

  std::optional<Line> next();

  /// The bytes that are left, and the lines that are not.
  struct Place {
    std::size_t bytes;
    std::size_t lines;
  };
  [[nodiscard]] Place place() const { return {rest_.size(), count_}; }
  /// Moves on to a place that a copy has reached by reading a line.
  void skip_to(Place place) {
    rest_.remove_prefix(rest_.size() - place.bytes);
    last_ = count_ = place.lines;
  }

  /// The last line that was read, or 1.
  [[nodiscard]] std::size_t line_number() const { return last_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  char comment_;
  std::size_t count_ = 0;
  std::size_t last_ = 1;
};

}  // namespace tacit
