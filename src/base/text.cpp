#include "base/text.hpp"

#include "base/byte_source.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"

#include <iconv.h>
#include <boost/locale/utf.hpp>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

namespace tacit {
namespace {

using namespace std::string_view_literals;

namespace utf = boost::locale::utf;

bool is_ascii(std::string_view text) {
  unsigned char any = 0;
  for (const char c : text) any |= static_cast<unsigned char>(c);
  return any < 0x80;
}

/// Text that was copied from a page may still be between the ``` lines of Markdown.
void drop_code_fences(std::string& text) {
  const std::size_t first = text.find_first_not_of(" \n");
  if (first == std::string::npos || text.compare(first, 3, "```") != 0) return;
  const std::size_t last = text.rfind("\n```");
  if (last != std::string::npos && last > first &&
      text.find_first_not_of("` \n", last) == std::string::npos)
    text.resize(last);
  text.erase(first, text.find('\n', first) - first);
}

std::optional<char> superscript(char32_t c) {
  constexpr std::u32string_view raised = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
  const std::size_t place = raised.find(c);
  if (place == std::u32string_view::npos) return std::nullopt;
  return "0123456789+-"sv[place];
}

std::optional<std::string_view> ascii_for(char32_t c) {
  constexpr std::array<std::pair<std::u32string_view, std::string_view>, 7> spellings{{
      {U"\u00a0\u2002\u2003\u2007\u2008\u2009\u200a\u202f\u3000\f\v", " "},
      {U"\ufeff\u200b\u200e\u200f\u2060\u00ad", ""},
      {U"\u2212\u2010\u2011\u2012\u2013\u2014", "-"},
      {U"×·⋅∙∗", "*"},
      {U"÷∕⁄", "/"},
      {U"“”", "\""},
      {U"\u2028\u2029", "\n"},
  }};
  for (const auto& [symbols, ascii] : spellings) {
    if (symbols.find(c) != std::u32string_view::npos) return ascii;
  }
  if (c >= U'₀' && c <= U'₉') return "0123456789"sv.substr(c - U'₀', 1);
  return std::nullopt;
}

}  // namespace

std::string display_name(const std::filesystem::path& file) {
  return file == "-" ? "<stdin>" : file.string();
}

std::string read_bytes(const std::filesystem::path& file) {
  ByteSource source(file);
  const auto require_within_limit = [&](std::uintmax_t size) {
    if (size > limits::file_bytes)
      throw InputError(source.name(), 0, "the file is larger than the limit of 4 GiB");
  };
  std::string bytes;
  if (const std::optional<std::uintmax_t> size = source.size()) {
    require_within_limit(*size);
    bytes.reserve(*size);
  }
  source.read_all([&](std::string_view part) { require_within_limit(bytes.append(part).size()); });
  return bytes;
}

char32_t next_code_point(std::string_view text, std::size_t& at) {
  const char* next = &text[at];
  const utf::code_point c = utf::utf_traits<char>::decode(next, text.data() + text.size());
  at = utf::is_valid_codepoint(c) ? static_cast<std::size_t>(next - text.data()) : at + 1;
  return utf::is_valid_codepoint(c) ? c : U'\uFFFD';
}

Decoder::Decoder(const char* charset) : converter_(nullptr, iconv_close) {
  const std::string_view name = charset;
  unit_ = name.starts_with("UTF-32") ? 4 : name.starts_with("UTF-16") ? 2 : 1;
  if (name == "UTF-8") return;  // iconv would let code points past the end of Unicode through
  iconv_t opened = iconv_open("UTF-8", charset);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    throw Error(std::string("iconv cannot read ") + charset);
  converter_.reset(opened);
}

const char* Decoder::charset_of(std::string_view start) {
  if (start.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (start.starts_with("\xff\xfe")) return "UTF-16LE";
  return start.starts_with("\xfe\xff") ? "UTF-16BE" : "UTF-8";
}

void Decoder::take_valid(std::string& text, std::string_view& bytes) {
  const char* const end = bytes.data() + bytes.size();
  const char* valid = bytes.data();
  if (converter_) {
    std::array<char, 4096> buffer;  // NOLINT(*-member-init): only what is written is read
    std::size_t left = bytes.size();
    for (bool is_full = left > 0; is_full;) {
      char* target = buffer.data();
      std::size_t room = buffer.size();
      iconv(converter_.get(), const_cast<char**>(&valid), &left, &target, &room);
      is_full = left > 0 && errno == E2BIG;
      text.append(buffer.data(), target);
    }
  } else {
    for (const char* next = valid;
         utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, end));)
      valid = next;
    text.append(bytes.data(), valid);
  }
  bytes = {valid, end};
}

void Decoder::append(std::string& text, std::string_view bytes, bool is_last) {
  constexpr std::size_t longest_character = 4;
  if (!pending_.empty()) bytes = pending_.append(bytes);
  if (!converter_ && is_ascii(bytes)) text += std::exchange(bytes, "");
  // One mark for each bad code unit, so that the columns of a fixed format can still be counted.
  for (take_valid(text, bytes); bytes.size() >= (is_last ? 1 : longest_character);
       take_valid(text, bytes)) {
    text += "\uFFFD";
    bytes.remove_prefix(std::min(unit_, bytes.size()));
  }
  pending_ = std::string(bytes);
}

std::string as_utf8(std::string_view bytes, const char* charset) {
  std::string text;
  text.reserve(bytes.size());
  Decoder(charset).append(text, bytes, true);
  return text;
}

void tidy_lines(std::string& text, const std::string& name, std::size_t lines_before) {
  if (lines_before == 0 && (text.starts_with("\x1f\uFFFD") || text.starts_with("PK\3\4")))
    throw InputError(name, 1, "the file is compressed; unpack it first, or save it as plain text");
  while (lines_before == 0 && text.starts_with("\uFEFF")) text.erase(0, 3);
  if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark of DOS
  std::size_t length = std::min(text.find('\r'), text.size());
  for (std::size_t at = length; at < text.size(); ++at) {
    // CR CR LF comes from converting CR LF once too often.
    const bool is_return = text[at] == '\r';
    if (is_return && (text[at + 1] == '\n' || text.compare(at, 3, "\r\r\n") == 0)) continue;
    text[length++] = is_return ? '\n' : text[at];
  }
  text.resize(length);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    const auto line = std::ranges::count(std::string_view(text).substr(0, zero), '\n') + 1;
    throw InputError(name, lines_before + static_cast<std::size_t>(line),
                     "the file is not text, or is UTF-16 without a byte-order mark: it holds a "
                     "zero byte");
  }
}

std::string decode(std::string bytes, const std::string& name) {
  const char* charset = Decoder::charset_of(bytes);
  std::string text =
      is_ascii(bytes) ? std::move(bytes) : as_utf8(std::exchange(bytes, {}), charset);
  tidy_lines(text, name);
  drop_code_fences(text);
  return text;
}

std::string plain_symbols(std::string text) {
  if (is_ascii(text) && text.find('\f') == std::string::npos) return text;
  std::string plain;
  plain.reserve(text.size());
  bool is_raised = false;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at;
    const char32_t c = next_code_point(text, at);
    const std::optional<char> raised = superscript(c);
    // The slash of 3¹⁄₂ and the point of 0·5 are no operators. They stay, for a reader to refuse.
    const bool is_in_number =
        (c == U'⁄' && is_raised) || (c == U'·' && plain.ends_with('0') && is_digit(text[at]) &&
                                     !(plain.size() > 1 && is_digit(plain[plain.size() - 2])));
    if (raised.has_value() != is_raised) plain += raised ? "^(" : ")";
    is_raised = raised.has_value();
    if (raised) {
      plain += *raised;
    } else if (c >= U'！' && c <= U'～') {
      plain += static_cast<char>(c - U'！' + '!');
    } else if (const std::optional<std::string_view> ascii = ascii_for(c); ascii && !is_in_number) {
      plain += *ascii;
    } else {
      plain.append(text, start, at - start);
    }
  }
  return is_raised ? plain + ')' : plain;
}

std::optional<Line> LineReader::next() {
  while (!rest_.empty()) {
    std::string_view text = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), text.size() + 1));
    ++count_;
    text = trim(comment_ != 0 ? text.substr(0, text.find(comment_)) : text);
    if (!text.empty()) return Line{text, last_ = count_};
  }
  return std::nullopt;
}

}  // namespace tacit
