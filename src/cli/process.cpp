#include "cli/process.hpp"

#include "cli/arguments.hpp"

#include <flint/flint.h>
#include <malloc.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

namespace tacit::cli {
namespace {

void* checked(void* memory) {
  if (memory == nullptr) exit_out_of_memory();
  return memory;
}

void* allocate(std::size_t size) { return checked(std::malloc(size)); }
void* reallocate(void* memory, std::size_t size) { return checked(std::realloc(memory, size)); }

}  // namespace

void exit_out_of_memory() {
  std::fputs("tacit: out of memory\n", stderr);
  std::_Exit(failure);
}

void prepare_process() {
  mp_set_memory_functions(
      allocate,
      [](void* memory, std::size_t, std::size_t size) { return reallocate(memory, size); },
      nullptr);
  __flint_set_memory_functions(
      allocate,
      [](std::size_t count, std::size_t size) { return checked(std::calloc(count, size)); },
      reallocate, std::free);
  std::signal(SIGXFSZ, SIG_IGN);
#ifdef M_MMAP_THRESHOLD
  // Work arrays come and go by the thousand. Handing each back to the kernel costs page faults.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

}  // namespace tacit::cli
