#include "cli/startup.hpp"

#include "algebra/arithmetic/limb_pool.hpp"
#include "base/output_file.hpp"
#include "cli/flags.hpp"
#include "cli/progress.hpp"

#include <tacit/allocation.hpp>

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <memory>
#include <string_view>
#include <tuple>
#include <utility>

namespace tacit::cli {
namespace {

void die_of(int signal) {
  erase_progress();
  remove_useless_drafts();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// Safe in a signal handler.
[[noreturn]] void exit_with(std::string_view message) {
  erase_progress();
  remove_useless_drafts();
  std::ignore = write(STDERR_FILENO, message.data(), message.size());
  std::_Exit(failure);
}

}  // namespace

void exit_out_of_memory() { exit_with("tacit: out of memory\n"); }

void end_process_after(double seconds) {
  constexpr double longest = 1e8;  // that every kernel's timer takes
  const long microseconds = std::lround(1e6 * std::clamp(seconds, 1e-6, longest));
  const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  std::signal(SIGALRM, [](int) { exit_with("tacit: timeout: the time limit was reached\n"); });
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void prefer_huge_pages() {
  thread_local bool has_asked = false;
  if (std::exchange(has_asked, true)) return;
#ifdef MADV_HUGEPAGE
  constexpr std::size_t size = 30 << 20;  // below the threshold for a mapping of its own
  constexpr std::size_t page = 2 << 20;
  std::size_t skipped = 2 * page;  // a small job would pay for more than it uses
  std::array<void*, 2> blocks{};
  for (void*& block : blocks) {
    block = std::malloc(size);
    if (block == nullptr) break;
    void* start = static_cast<char*>(block) + skipped;
    std::size_t room = size - std::exchange(skipped, 0);
    // Whole pages only: the kernel would in time fill the one that malloc has touched at the end.
    if (std::align(page, page, start, room) != nullptr)
      madvise(start, room / page * page, MADV_HUGEPAGE);
  }
  for (void* block : blocks) std::free(block);
#endif
}

void prepare_process() {
  // A closed standard stream gets a stand-in that fails as it would, so no file takes its number.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
  on_exhausted_memory(exit_out_of_memory);
#ifndef TACIT_HAS_SANITIZERS  // which are to see each block come and go
  pool_small_limbs();
#endif
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int signal : {SIGHUP, SIGINT, SIGPIPE, SIGTERM, SIGXCPU}) {
    if (std::signal(signal, die_of) == SIG_IGN) std::signal(signal, SIG_IGN);  // as under nohup
  }
#ifdef M_MMAP_THRESHOLD
  // Work arrays come and go by the thousand. Handing each back to the kernel costs page faults.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  mallopt(M_TOP_PAD, 4 << 20);
  mallopt(M_MXFAST,
          0);  // or each large array would first sweep up the freed limbs of small numbers
#endif
}

}  // namespace tacit::cli
