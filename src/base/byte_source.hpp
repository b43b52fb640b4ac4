#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace tacit {

/// A file that is read a part at a time. Its methods throw `InputError`.
class ByteSource {
 public:
  /// "-" is standard input.
  explicit ByteSource(const std::filesystem::path& file);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Of a regular file that is not standard input.
  [[nodiscard]] std::optional<std::uintmax_t> size() const;

  /// The next bytes, and fewer only at the end.
  [[nodiscard]] std::string read(std::size_t count);
  /// The same, but they are left to be read.
  [[nodiscard]] std::string peek(std::size_t count);
  /// Passes on all the rest, in parts. It stops after a first part that starts with zeros, which is
  /// in no format and may have no end.
  void read_all(const std::function<void(std::string_view)>& take);
  /// Returns false for a pipe.
  [[nodiscard]] bool seek(std::uint64_t position);

 private:
  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
  std::string pending_;
};

}  // namespace tacit
