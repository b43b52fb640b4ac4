#include "input/cad/step/spelling.hpp"

#include "base/strings.hpp"
#include "base/text.hpp"
#include "input/cad/step/short_names.hpp"

#include <boost/algorithm/hex.hpp>

#include <algorithm>
#include <array>

namespace tacit::cad {
namespace {

bool is_in_name(char c) { return is_latin(c) || is_digit(c) || c == '_' || c == '-'; }

std::string_view long_name(std::string_view name) {
  const auto* found =
      std::ranges::lower_bound(short_names, name, {}, [](const auto& own) { return own[0]; });
  return found != short_names.end() && found->front() == name ? found->back() : name;
}

class Respeller {
 public:
  explicit Respeller(std::string_view text) : rest_(text) { out_.reserve(text.size()); }

  std::string run() {
    while (!rest_.empty()) is_latin(rest_.front()) ? copy_word() : copy_other();
    return std::move(out_);
  }

 private:
  /// Of the rest up to the next character, after its first, that passes a test.
  [[nodiscard]] std::size_t length_to(auto test) const {
    return static_cast<std::size_t>(std::find_if(rest_.begin() + 1, rest_.end(), test) -
                                    rest_.begin());
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// A comment, a string, or a run of numbers and punctuation.
  void copy_other() {
    if (rest_.front() == '\'') return copy_string();
    const auto ends_run = [](char c) { return is_latin(c) || c == '\'' || c == '/' || c == ';'; };
    out_ += take(rest_.starts_with("/*") ? std::min(rest_.find("*/", 2), rest_.size()) + 2
                                         : length_to(ends_run));
  }

  void copy_string() {
    out_ += take(1);
    while (!rest_.empty() && rest_.front() != '\'') {
      if (rest_.starts_with("\\S\\'")) {
        take(4);
        out_ += "\\X\\A7";
      } else {
        out_ += take(
            rest_.starts_with("\\\\") ? 2 : std::max<std::size_t>(rest_.find_first_of("\\'"), 1));
      }
    }
    out_ += take(1);
  }

  void copy_word() {
    const std::string_view word = take(length_to(std::not_fn(is_in_name)));
    if (word == "ENDSEC") last_end_ = out_.size();
    const std::size_t next = rest_.find_first_not_of(" \t\n");
    const bool is_entity =
        data_sections_ > 0 && next != std::string_view::npos && rest_[next] == '(';
    out_ += is_entity ? long_name(word) : word;
    if (word == "DATA") open_section();
    // These say nothing of shapes, and the kernel fails on the ways in which programs fill them in.
    if (data_sections_ == 0 && (word == "FILE_NAME" || word == "FILE_DESCRIPTION"))
      blank_statement(out_.size() - word.size(), true);
  }

  /// Nor do the name and the schema of a section.
  void open_section() {
    const bool is_further = ++data_sections_ > 1;
    blank_statement(is_further ? last_end_ : out_.size(), is_further);
  }

  /// Puts spaces for all from a place in `out_` up to the next semicolon, with or without that.
  void blank_statement(std::size_t start, bool with_end) {
    while (!rest_.empty() && rest_.front() != ';') copy_other();
    if (with_end) out_ += take(1);
    std::replace_if(
        out_.begin() + static_cast<std::ptrdiff_t>(start), out_.end(),
        [](char c) { return c != '\n'; }, ' ');
  }

  std::string_view rest_;
  std::string out_;
  std::size_t data_sections_ = 0;
  std::size_t last_end_ = 0;  ///< where the last ENDSEC starts in `out_`
};

/// A directive that spells characters in hexadecimal digits.
struct HexDirective {
  std::string_view start;
  std::string_view end;  ///< or none, for just one character
  std::size_t digits;    ///< of a code unit
  const char* charset;
};

constexpr std::array<HexDirective, 3> hex_directives{{{"\\X\\", "", 2, "ISO-8859-1"},
                                                      {"\\X2\\", "\\X0\\", 4, "UTF-16BE"},
                                                      {"\\X4\\", "\\X0\\", 8, "UTF-32BE"}}};

/// Appends what such a directive at the start of the text stands for. Returns its length, or 0.
std::size_t append_hexadecimal(std::string& plain, std::string_view text) {
  for (const auto& [start, end, digits, charset] : hex_directives) {
    if (!text.starts_with(start)) continue;
    text.remove_prefix(start.size());
    const std::string_view hex =
        text.substr(0, std::min(text.find_first_not_of("0123456789ABCDEFabcdef"),
                                end.empty() ? digits : text.size()));
    if (hex.size() % digits != 0 || !text.substr(hex.size()).starts_with(end) ||
        hex.size() + end.size() == 0)
      return 0;
    plain += as_utf8(boost::algorithm::unhex(std::string(hex)), charset);
    return start.size() + hex.size() + end.size();
  }
  return 0;
}

}  // namespace

std::string in_usual_spelling(std::string_view text) { return Respeller(text).run(); }

std::string decoded_string(std::string_view text) {
  std::string joined(text);
  std::erase(joined, '\n');
  std::string plain;
  std::string page = "ISO-8859-1";
  for (std::string_view rest = joined; !rest.empty();) {
    std::size_t length = 0;
    if (rest.starts_with("\\X")) {
      length = append_hexadecimal(plain, rest);
    } else if (rest.starts_with("\\S\\") && rest.size() > 3 && (rest[3] & 0x80) == 0) {
      plain += as_utf8(std::string(1, static_cast<char>(rest[3] | 0x80)), page.c_str());
      length = 4;
    } else if (rest.starts_with("\\P") && rest.size() > 3 && rest[2] >= 'A' && rest[2] <= 'I' &&
               rest[3] == '\\') {
      page.back() = static_cast<char>(rest[2] - 'A' + '1');
      length = 4;
    }
    if (length == 0) plain += rest.front();
    rest.remove_prefix(length > 0                                           ? length
                       : rest.starts_with("''") || rest.starts_with("\\\\") ? 2
                                                                            : 1);
  }
  return plain;
}

}  // namespace tacit::cad
