#include "cli/output.hpp"

#include <tacit/errors.hpp>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace tacit::cli {
namespace {

bool is_standard_output(const std::string& path) {
  return path.empty() || path == "-" || path == "/dev/stdout";
}

std::string last_error() { return std::generic_category().message(errno); }

/// The file that a path leads to, so that a link is written through and not replaced.
std::filesystem::path resolved(const std::string& path) {
  std::error_code error;
  const std::filesystem::path real = std::filesystem::canonical(path, error);
  return error ? std::filesystem::path(path) : real;
}

}  // namespace

bool Output::is_file(const std::string& path) {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(path, ignored);
  return !is_standard_output(path) &&
         (!std::filesystem::exists(status) || std::filesystem::is_regular_file(status));
}

std::filesystem::path Output::draft_of(const std::string& path, std::string_view suffix) {
  return resolved(path) += suffix;
}

bool Output::is_in_use(const std::filesystem::path& draft) {
  const int descriptor = open(draft.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool is_locked = flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  close(descriptor);
  return is_locked;
}

Output::Output(const std::string& path, std::string_view suffix)
    : name_(is_standard_output(path) ? "<stdout>" : path) {
  if (is_standard_output(path)) return;
  target_ = resolved(path);
  const bool has_draft = is_file(path);
  const std::filesystem::path file = has_draft ? draft_of(path, suffix) : target_;
  descriptor_ = open(file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) throw InputError(path, 0, "cannot write: " + last_error());
  if (!has_draft) return;
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    throw InputError(path, 0, "another run is writing this file");
  }
  draft_ = file;
  if (ftruncate(descriptor_, 0) != 0) fail();
  if (struct stat older{}; stat(target_.c_str(), &older) == 0)
    fchmod(descriptor_, older.st_mode | S_IWUSR);
}

Output::~Output() {
  if (!draft_.empty() && (!keeps_draft_ || is_empty_)) unlink(draft_.c_str());
  if (descriptor_ > STDERR_FILENO) close(descriptor_);
}

void Output::fail() const {
  const bool can_resume = keeps_draft_ && !is_empty_ && !draft_.empty();
  throw Error(
      name_ + ": cannot write: " + last_error() +
      (can_resume ? "; the finished records are in " + draft_.string() + ", for --resume" : ""));
}

void Output::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) fail();
    is_empty_ = false;
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void Output::move_draft(const std::filesystem::path& draft) {
  if (std::rename(draft_.c_str(), draft.c_str()) != 0) fail();
  draft_ = draft;
}

void Output::commit() {
  if (draft_.empty()) return;
  // A network file system reports a full disk only when a descriptor is closed.
  if (close(dup(descriptor_)) != 0) fail();
  move_draft(target_);
  draft_.clear();
}

void write_output(const std::string& path, std::string_view bytes) {
  Output output(path);
  output.write(bytes);
  output.commit();
}

void print_note(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace tacit::cli
