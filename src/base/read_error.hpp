#pragma once

#include <tacit/errors.hpp>

#include <cstddef>
#include <string>

namespace tacit {

/// What a reader finds wrong with its input. A reader is not told the name of the file: the
/// function that calls it adds that, by `in_file`.
class ReadError : public Error {
 public:
  ReadError(std::size_t line, const std::string& cause) : Error(cause), line_(line) {}
  /// For the file as a whole.
  explicit ReadError(const std::string& cause) : ReadError(0, cause) {}

  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  std::size_t line_;
};

/// Returns `read()`, whose `ReadError` becomes an `InputError`.
template <class Read>
auto in_file(const std::string& name, Read read) {
  try {
    return read();
  } catch (const ReadError& fault) {
    throw InputError(name, fault.line(), fault.what());
  }
}

/// Returns `step()`, whose `ArgumentError` becomes a `ReadError`.
template <class Step>
auto at_line(std::size_t line, Step step) {
  try {
    return step();
  } catch (const ArgumentError& fault) {
    throw ReadError(line, fault.what());
  }
}

}  // namespace tacit
