#include "base/stored_bytes.hpp"

#include "base/byte_source.hpp"
#include "base/text.hpp"

#include <tacit/errors.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace tacit {

StoredBytes::StoredBytes(const std::filesystem::path& file) : name_(display_name(file)) {
  ByteSource source(file);
  size_ = source.size().value_or(0);
  if (source.size()) {
    file_ = file;
  } else {
    source.read_all([this](std::string_view part) { append(part); });
  }
}

StoredBytes::StoredBytes(std::string bytes, std::string name)
    : name_(std::move(name)), size_(bytes.size()), memory_(std::move(bytes)) {}

void StoredBytes::append(std::string_view bytes) {
  constexpr std::size_t most_in_memory = 4 << 20;
  size_ += bytes.size();
  memory_ += bytes;
  if (size_ <= most_in_memory) return;
  if (!temporary_.is_open()) {
    std::string name = std::filesystem::temp_directory_path() / "tacit-XXXXXX";
    temporary_ = Descriptor(mkostemp(name.data(), O_CLOEXEC));
    if (temporary_.is_open()) unlink(name.c_str());
  }
  if (!temporary_.is_open() || !temporary_.write(std::exchange(memory_, {})))
    throw Error(name_ + ": cannot keep a temporary copy: " + last_system_error());
}

std::string StoredBytes::read(std::uint64_t offset, std::uint64_t count) const {
  count = std::min(count, size_ - offset);
  if (file_.empty() && !temporary_.is_open()) return memory_.substr(offset, count);
  const Descriptor file =
      file_.empty() ? Descriptor() : Descriptor(open(file_.c_str(), O_RDONLY | O_CLOEXEC));
  const Descriptor& source = file_.empty() ? temporary_ : file;
  if (!source.is_open()) throw InputError(name_, 0, last_system_error());
  std::string bytes(count, '\0');
  for (std::size_t done = 0; done < count;) {
    const ssize_t got =
        pread(source.number(), &bytes[done], count - done, static_cast<off_t>(offset + done));
    if (got <= 0)
      throw InputError(name_, 0, got < 0 ? last_system_error() : "it shrank while it was read");
    done += static_cast<std::size_t>(got);
  }
  return bytes;
}

}  // namespace tacit
