#include "base/tally.hpp"

#include <utility>

namespace tacit {
namespace {

thread_local TallyWatch* watch_of_thread = nullptr;

}  // namespace

Tally::Tally(std::size_t total, std::string_view unit)
    : watch_(watch_of_thread), unit_(unit), total_(total) {
  if (watch_ == nullptr) return;
  const std::scoped_lock lock(watch_->mutex_);
  watch_->running_.push_back(this);
}

Tally::~Tally() {
  if (watch_ == nullptr) return;
  const std::scoped_lock lock(watch_->mutex_);
  std::erase(watch_->running_, this);
}

TallyWatch::TallyWatch() { watch_of_thread = this; }

TallyWatch::~TallyWatch() { watch_of_thread = nullptr; }

std::optional<TallyWatch::Count> TallyWatch::read() {
  const std::scoped_lock lock(mutex_);
  std::optional<Count> outermost;
  for (Tally* tally : running_) {
    const bool has_lasted = std::exchange(tally->was_read_, true);
    if (has_lasted && tally->done_ > 0 && !outermost)
      outermost = {tally->done_, tally->total_, tally->unit_};
  }
  return outermost;
}

}  // namespace tacit
