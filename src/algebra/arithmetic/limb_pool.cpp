#include "algebra/arithmetic/limb_pool.hpp"

#include <gmp.h>

#include <array>
#include <cstddef>
#include <utility>

namespace tacit {
namespace {

/// Blocks of one size, each of which holds the address of the next.
struct FreeBlocks {
  void* first = nullptr;
  std::size_t count = 0;
};

void* (*allocate_unpooled)(std::size_t) = nullptr;
void (*free_unpooled)(void*, std::size_t) = nullptr;

/// Null for a size that is not pooled.
FreeBlocks* free_blocks_of(std::size_t bytes) {
  constexpr std::size_t most_words = 8;
  thread_local std::array<FreeBlocks, most_words> by_size;
  const std::size_t place = bytes / sizeof(void*) - 1;
  return bytes % sizeof(void*) == 0 && place < most_words ? &by_size[place] : nullptr;
}

void* allocate_pooled(std::size_t bytes) {
  FreeBlocks* const blocks = free_blocks_of(bytes);
  if (blocks == nullptr || blocks->count == 0) return allocate_unpooled(bytes);
  --blocks->count;
  return std::exchange(blocks->first, *static_cast<void**>(blocks->first));
}

void free_pooled(void* block, std::size_t bytes) {
  constexpr std::size_t most_blocks = 4096;
  FreeBlocks* const blocks = free_blocks_of(bytes);
  if (blocks == nullptr || blocks->count == most_blocks) return free_unpooled(block, bytes);
  ++blocks->count;
  *static_cast<void**>(block) = std::exchange(blocks->first, block);
}

}  // namespace

void pool_small_limbs() {
  void* (*reallocate)(void*, std::size_t, std::size_t) = nullptr;
  mp_get_memory_functions(&allocate_unpooled, &reallocate, &free_unpooled);
  mp_set_memory_functions(allocate_pooled, reallocate, free_pooled);
}

}  // namespace tacit
