#pragma once

#include "base/read_error.hpp"
#include "base/text.hpp"

#include <cstdint>
#include <string>

/// Each harness defines this. It may return or throw `InputError` or `ReadError`; anything else is
/// a finding.
void parse(const std::string& bytes);

/// The text as a reader of patches gets it.
inline std::string plain_text(const std::string& bytes) {
  return tacit::plain_symbols(tacit::decode(bytes, "fuzz"));
}

// NOLINTNEXTLINE(readability-identifier-naming,misc-definitions-in-headers): libFuzzer's entry
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    tacit::in_file("fuzz", [&] { parse(std::string(data, data + size)); });
  } catch (const tacit::InputError&) {
  }
  return 0;
}
