#pragma once

#include <memory_resource>

namespace tacit::solid {

/// The memory of a part's pieces. It is freed all at once, and knows how much it has handed out.
class Arena : public std::pmr::monotonic_buffer_resource {
 public:
  [[nodiscard]] std::size_t used() const { return used_; }

 private:
  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    used_ += bytes;
    return monotonic_buffer_resource::do_allocate(bytes, alignment);
  }

  std::size_t used_ = 0;
};

}  // namespace tacit::solid
