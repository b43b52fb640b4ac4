#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace tacit {

/// The base of every exception that tacit throws, apart from `std::bad_alloc`.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument that makes no sense, such as a composite modulus or a singular order matrix.
class ArgumentError : public Error {
 public:
  using Error::Error;
};

/// A file that cannot be used. `what()` reads `FILE:LINE: cause`.
class InputError : public Error {
 public:
  /// Line 0 stands for the file as a whole, and is left out of the message.
  InputError(const std::string& file, std::size_t line, const std::string& cause)
      : Error((line > 0 ? file + ':' + std::to_string(line) : file) + ": " + cause),
        file_(file),
        line_(line),
        cause_(cause) {}

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] const std::string& cause() const { return cause_; }

 private:
  std::string file_;
  std::size_t line_;
  std::string cause_;
};

/// A number grew past a documented limit. It is thrown where an integer would otherwise wrap.
class LimitError : public Error {
 public:
  using Error::Error;
};

/// The deadline of the `Control` passed.
class Timeout : public Error {
 public:
  Timeout() : Error("the time limit was reached") {}
};

/// A stop was requested through the `Control`.
class Interrupted : public Error {
 public:
  Interrupted() : Error("interrupted") {}
};

}  // namespace tacit
