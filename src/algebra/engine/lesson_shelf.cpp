#include "algebra/engine/lesson_shelf.hpp"

namespace tacit {
namespace {

constexpr std::size_t most_lessons = 32;
/// A lesson that does not fit commonly costs part of one replay.
constexpr std::size_t most_tries = 3;
/// A trace has at most a column number for each product, and commonly far fewer.
constexpr std::size_t most_shelved_products = std::size_t{1} << 26;

}  // namespace

std::vector<std::shared_ptr<const Lesson>> LessonShelf::find(
    std::span<const Polynomial> input) const {
  const std::vector<Polynomial> supports = supports_of(input);
  std::vector<std::shared_ptr<const Lesson>> found;
  const std::scoped_lock lock(mutex_);
  for (const Entry& entry : entries_) {
    if (entry.supports == supports && found.size() < most_tries) found.push_back(entry.lesson);
  }
  return found;
}

void LessonShelf::add(std::span<const Polynomial> input, Lesson lesson) {
  std::size_t products = lesson.trace().product_count();
  Entry entry{supports_of(input), products, std::make_shared<const Lesson>(std::move(lesson))};
  const std::scoped_lock lock(mutex_);
  entries_.push_front(std::move(entry));
  std::size_t kept = 1;
  for (; kept < std::min(entries_.size(), most_lessons); ++kept) {
    products += entries_[kept].product_count;
    if (products > most_shelved_products) break;
  }
  entries_.resize(kept);
}

}  // namespace tacit
