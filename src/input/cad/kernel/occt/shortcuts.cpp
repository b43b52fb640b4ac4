// Quicker definitions of a few functions of Open CASCADE 7.6, which take a third of its time
// on a STEP file. The dynamic linker prefers a program's definitions to those of its libraries.
// No result changes, and other versions run as they are.

#include <Standard_Version.hxx>

#if OCC_VERSION_HEX >= 0x070600 && OCC_VERSION_HEX < 0x070700

#pragma GCC visibility push(default)

#include <Standard.hxx>
#include <Standard_Transient.hxx>

#include <unistd.h>

#include <cstdlib>
#include <cstring>

// The library counts references atomically. This program has one thread, as `main` makes sure.

void Standard_Transient::IncrementRefCounter() const { myRefCount_ = myRefCount_ + 1; }

Standard_Integer Standard_Transient::DecrementRefCounter() const {
  const Standard_Integer left = myRefCount_ - 1;
  myRefCount_ = left;
  return left;
}

// It takes its memory from calloc, which in glibc passes by the cache of small blocks. Past the
// module's limit on memory, these end it.

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library names them its way
Standard_Address Standard::Allocate(const Standard_Size size) {
  void* const block = Reallocate(nullptr, size);
  explicit_bzero(block, size);  // a compiler would make calloc of malloc and memset
  return block;
}

Standard_Address Standard::Reallocate(Standard_Address old, const Standard_Size size) {
  void* const block = std::realloc(old, size + (size == 0 ? 1 : 0));
  if (block == nullptr) std::abort();
  return block;
}

void Standard::Free(Standard_Address block) { std::free(block); }
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

/// The scanner of STEP. It asks for one character at a time, and then scans its token again from
/// the start. This fills its buffer instead, from standard input, which is the file that it reads.
class stepFlexLexer {  // NOLINT(readability-identifier-naming): the library's name
  int LexerInput(char* buffer, int size);  // NOLINT(readability-identifier-naming)
};

int stepFlexLexer::LexerInput(char* buffer, int size) {
  static off_t done = 0;
  const ssize_t count = pread(STDIN_FILENO, buffer, static_cast<size_t>(size), done);
  done += count;
  return static_cast<int>(count);
}

#pragma GCC visibility pop

#endif
