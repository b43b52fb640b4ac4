#include "base/text.hpp"

#include "support/testing.hpp"

#include <string>

#include <fmt/core.h>

namespace tacit::testing {

using namespace std::string_literals;

TEST_CASE("A byte-order mark names the encoding, and a file without one is UTF-8") {
  const std::string bytes = GENERATE(
      "t²𝑥"s, "\xef\xbb\xbft²𝑥"s, "\xff\xfet\0\xb2\0\x35\xd8\x65\xdc"s,
      "\xfe\xff\0t\0\xb2\xd8\x35\xdc\x65"s, "\xff\xfe\0\0t\0\0\0\xb2\0\0\0\x65\xd4\x01\0"s);
  CHECK(decode(bytes, "f") == "t²𝑥");

  Decoder decoder(Decoder::charset_of(bytes));
  std::string text;
  for (const char& byte : bytes) decoder.append(text, {&byte, 1}, &byte == &bytes.back());
  tidy_lines(text, "f");
  CHECK(text == "t²𝑥");
}

TEST_CASE("Each byte that is not UTF-8 leaves one mark, and takes no other byte with it") {
  for (int first = 0x80; first < 0x100; ++first) {
    const std::string byte(1, static_cast<char>(first));
    CHECK(decode(fmt::format("1{0}2\n3{0}", byte), "f") == "1\uFFFD2\n3\uFFFD");
  }
  CHECK(as_utf8("\xe9\xa0,\xc0\xb1") == "\uFFFD\uFFFD,\uFFFD\uFFFD");
}

TEST_CASE("Surrogates alone and numbers past the end of Unicode are no characters") {
  CHECK(as_utf8("\xf4\x90\x80\x80") == "\uFFFD\uFFFD\uFFFD\uFFFD");
  CHECK(as_utf8("\xed\xa0\x80") == "\uFFFD\uFFFD\uFFFD");
  CHECK(as_utf8("\0\xd8t\0\0\xd8"s, "UTF-16LE") == "\uFFFDt\uFFFD");
  CHECK(as_utf8("\0\x11\0\0\0\0\0t"s, "UTF-32BE") == "\uFFFDt");
}

TEST_CASE("UTF-16 without a byte-order mark is refused") {
  CHECK_HAS(message_of<InputError>([] { return decode("1\0\n\0"s, "f"); }), "byte-order mark");
}

}  // namespace tacit::testing
