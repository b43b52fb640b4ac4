#include "base/output_file.hpp"

#include <tacit/errors.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace tacit {
namespace {

/// The names of the drafts that are of no use if the run ends now. A command has two at most.
std::array<std::atomic<const char*>, 8> useless_drafts{};

void (*make_way_for_stream)() = nullptr;

/// Some file systems cannot sync, which is no reason to lose a result.
bool force_to_disk(const Descriptor& file) {
  return fsync(file.number()) == 0 || errno == EINVAL || errno == ENOTSUP;
}

bool is_locked_by_another(const Descriptor& file, int kind) {
  return file.is_open() && flock(file.number(), kind | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

InputError busy(const Destination& destination) {
  return {destination.name(), 0, "another run is writing this file"};
}

}  // namespace

OutputFile::OutputFile(Destination destination, OnJournal on_journal)
    : destination_(std::move(destination)) {
  if (destination_.is_file()) {
    const std::filesystem::path journal = destination_.journal();
    if (is_locked_by_another(Descriptor(open(journal.c_str(), O_RDONLY | O_CLOEXEC)), LOCK_SH))
      throw busy(destination_);
    if (on_journal == OnJournal::refuse && has_content(journal))
      throw journal_in_the_way(destination_);
    open_draft();
    return;
  }
  // A copy of a descriptor shares its position and its flag for appending.
  const std::optional<int> given = destination_.descriptor();
  adopt(given ? fcntl(*given, F_DUPFD_CLOEXEC, 0)
              : open(destination_.name().c_str(), O_WRONLY | O_CLOEXEC));
}

void OutputFile::adopt(int descriptor) {
  descriptor_ = Descriptor(descriptor);
  if (!descriptor_.is_open())
    throw InputError(destination_.name(), 0, "cannot write: " + last_system_error());
}

void OutputFile::open_draft() {
  adopt(open(destination_.draft().c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666));
  if (is_locked_by_another(descriptor_, LOCK_EX)) throw busy(destination_);
  draft_ = destination_.draft();
  is_journal_ = false;
  track_draft();
  if (ftruncate(descriptor_.number(), 0) != 0) fail();
  inherit_mode(S_IRUSR | S_IWUSR);
}

void OutputFile::track_draft() {
  if (tracker_ != nullptr) *std::exchange(tracker_, nullptr) = nullptr;
  if (draft_.empty() || is_worth_keeping()) return;
  for (std::atomic<const char*>& slot : useless_drafts) {
    const char* none = nullptr;
    if (!slot.compare_exchange_strong(none, draft_.c_str())) continue;
    tracker_ = &slot;
    return;
  }
}

void OutputFile::become_journal() {
  if (draft_.empty()) return;
  move_draft(destination_.journal());
  is_journal_ = true;
  track_draft();
}

void OutputFile::start_over() {
  superseded_journal_ = std::move(descriptor_);
  open_draft();
}

void OutputFile::require_room(double bytes) const {
  struct stat file {};
  struct statvfs disk {};
  rlimit limit{};
  if (fstat(descriptor_.number(), &file) != 0 || !S_ISREG(file.st_mode) ||
      fstatvfs(descriptor_.number(), &disk) != 0 || getrlimit(RLIMIT_FSIZE, &limit) != 0)
    return;
  const double room =
      std::min(static_cast<double>(disk.f_bavail) * static_cast<double>(disk.f_frsize),
               static_cast<double>(limit.rlim_cur));
  // Some file systems do not tell their size.
  if (disk.f_blocks == 0 || bytes <= room) return;
  throw ArgumentError(
      fmt::format("{}: the file would take {:.3g} GB, and there is room for {:.3g} GB",
                  destination_.name(), bytes * 1e-9, room * 1e-9));
}

OutputFile::~OutputFile() {
  if (tracker_ != nullptr) *tracker_ = nullptr;
  if (!draft_.empty() && !is_worth_keeping()) unlink(draft_.c_str());
}

void OutputFile::inherit_mode(mode_t added) const {
  struct stat older {};
  if (stat(destination_.file().c_str(), &older) != 0) return;
  // Only root may give a file away, but anyone may keep a group of their own.
  for (const uid_t owner : {older.st_uid, static_cast<uid_t>(-1)}) {
    if (fchown(descriptor_.number(), owner, older.st_gid) == 0) break;
  }
  fchmod(descriptor_.number(), older.st_mode | added);
}

void OutputFile::fail() const {
  throw Error(destination_.name() + ": cannot write: " + last_system_error() +
              (is_worth_keeping()
                   ? "; the finished records are in " + draft_.string() + ", for --resume"
                   : ""));
}

void OutputFile::write(std::string_view bytes) {
  if (is_empty_ && !bytes.empty()) {
    is_empty_ = false;
    track_draft();
  }
  if (make_way_for_stream != nullptr && !destination_.is_file() && !bytes.empty())
    make_way_for_stream();
  if (!descriptor_.write(bytes)) fail();
}

void OutputFile::write_parts(const Rope& text) {
  for (const std::string& part : text.parts()) write(part);
}

void OutputFile::rewrite_start(std::string_view bytes) {
  if (pwrite(descriptor_.number(), bytes.data(), bytes.size(), 0) != std::ssize(bytes)) fail();
}

void OutputFile::sync() {
  if (!draft_.empty() && !force_to_disk(descriptor_)) fail();
}

void OutputFile::move_draft(const std::filesystem::path& name) {
  if (!is_empty_) sync();
  if (std::rename(draft_.c_str(), name.c_str()) != 0) fail();
  if (tracker_ != nullptr) *std::exchange(tracker_, nullptr) = nullptr;
  draft_ = name;
  if (is_empty_) return;
  const Descriptor folder(
      open(std::filesystem::absolute(name).parent_path().c_str(), O_RDONLY | O_CLOEXEC));
  if (folder.is_open()) force_to_disk(folder);
}

void OutputFile::commit() {
  if (draft_.empty()) return;
  inherit_mode(0);
  move_draft(destination_.file());
  draft_.clear();
  if (superseded_journal_.is_open()) unlink(destination_.journal().c_str());
}

bool has_content(const std::filesystem::path& file) {
  std::error_code absent;
  return std::filesystem::file_size(file, absent) > 0 && !absent;
}

InputError journal_in_the_way(const Destination& destination) {
  return {destination.journal(), 0,
          "this is the unfinished work of another job, and would be lost; finish that job with "
          "--resume, remove the file, or choose another output"};
}

void remove_useless_drafts() noexcept {
  for (const std::atomic<const char*>& slot : useless_drafts) {
    if (const char* draft = slot.load()) unlink(draft);
  }
}

void before_writing_streams(void (*make_way)()) { make_way_for_stream = make_way; }

void write_output(const Destination& destination, std::string_view bytes) {
  OutputFile output(destination);
  output.write(bytes);
  output.commit();
}

}  // namespace tacit
