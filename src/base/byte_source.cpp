#include "base/byte_source.hpp"

#include "base/descriptor.hpp"
#include "base/text.hpp"

#include <tacit/errors.hpp>

#include <sys/stat.h>

namespace tacit {

ByteSource::ByteSource(const std::filesystem::path& file)
    : name_(display_name(file)),
      stream_(file == "-" ? stdin : std::fopen(file.c_str(), "rb"),
              [](std::FILE* stream) { return stream == stdin ? 0 : std::fclose(stream); }) {
  if (!stream_) throw InputError(name_, 0, last_system_error());
}

std::optional<std::uintmax_t> ByteSource::size() const {
  struct stat status {};
  if (stream_.get() == stdin || fstat(fileno(stream_.get()), &status) != 0 ||
      !S_ISREG(status.st_mode))
    return std::nullopt;
  return status.st_size;
}

std::string ByteSource::read(std::size_t count) {
  std::string bytes = pending_.substr(0, count);
  pending_.erase(0, count);
  const std::size_t known = bytes.size();
  bytes.resize(count);
  bytes.resize(known + std::fread(bytes.data() + known, 1, count - known, stream_.get()));
  if (std::ferror(stream_.get()) != 0) throw InputError(name_, 0, last_system_error());
  return bytes;
}

std::string ByteSource::peek(std::size_t count) {
  std::string bytes = read(count);
  pending_.insert(0, bytes);
  return bytes;
}

void ByteSource::read_all(const std::function<void(std::string_view)>& take) {
  constexpr std::size_t part_bytes = 1 << 14;
  if (peek(4) == std::string(4, '\0')) return take(read(part_bytes));
  for (std::string part = read(part_bytes); !part.empty(); part = read(part_bytes)) take(part);
}

bool ByteSource::seek(std::uint64_t position) {
  pending_.clear();
  return fseeko(stream_.get(), static_cast<off_t>(position), SEEK_SET) == 0;
}

}  // namespace tacit
