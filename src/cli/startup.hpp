#pragma once

namespace tacit::cli {

/// Sets what only a whole program may set: the allocators of GMP and FLINT, which would abort when
/// memory runs out, the tuning of malloc, the standard streams, and the signal for a file that
/// grows too large.
void prepare_process();

/// Asks, once, for huge pages under the heap that the calling thread is about to grow into. It uses
/// no memory. Page faults are a tenth of a walk's time otherwise, and threads queue for them.
void prefer_huge_pages();

/// Has the process end after so many seconds, with a message and status 1, whatever it is doing. As
/// after Ctrl-C, no draft of an output stays.
void end_process_after(double seconds);

/// Prints a message and ends the process with status 1. Finished records are on disk already.
[[noreturn]] void exit_out_of_memory();

}  // namespace tacit::cli
