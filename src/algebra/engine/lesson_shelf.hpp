#pragma once

#include "algebra/engine/lesson.hpp"

#include <deque>
#include <memory>
#include <mutex>

namespace tacit {

/// A cache of the latest recorded runs of one algorithm, by the monomials of their inputs. The
/// patches of a model mostly have a few supports, and the same row operations usually serve all
/// with one support.
///
/// A recorded run may not fit another input, so the result of its replay must be certified. A
/// shelf may be used from many threads.
class LessonShelf {
 public:
  /// Those whose input had the same monomials, the latest first.
  [[nodiscard]] std::vector<std::shared_ptr<const Lesson>> find(
      std::span<const Polynomial> input) const;

  /// Drops the oldest lessons to make room.
  void add(std::span<const Polynomial> input, Lesson lesson);

 private:
  struct Entry {
    std::vector<Polynomial> supports;
    std::size_t product_count;
    std::shared_ptr<const Lesson> lesson;
  };

  mutable std::mutex mutex_;
  std::deque<Entry> entries_;  ///< the latest first
};

}  // namespace tacit
