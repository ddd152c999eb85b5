#include "cli/process.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace mpeval::cli {
namespace {

/// NTL and GMP abort when they cannot allocate. Any other abort goes on as one.
void on_abort(int /*signal*/) {
  if (errno != ENOMEM) return;
  for (const std::string_view part : {"\nmpeval: ", out_of_memory, "\n"}) {
    if (write(STDERR_FILENO, part.data(), part.size()) < 0) break;
  }
  _exit(3);
}

#ifdef __GLIBC__
constexpr int largest_in_heap = 32 << 20;

/// Puts the start of the heap on huge pages, whose first use is many times cheaper. A small job stays below them.
void widen_heap_pages() {
  constexpr std::uintptr_t huge_page = 2 << 20;
  char* const before = static_cast<char*>(sbrk(0));
  // Blocks that are freed untouched leave the heap grown.
  std::array<void* volatile, 3> blocks{};
  for (void* volatile& block : blocks) block = std::malloc(largest_in_heap - huge_page);
  char* const start = before + -reinterpret_cast<std::uintptr_t>(before) % huge_page;
  if (const char* end = static_cast<char*>(sbrk(0)); end > start) madvise(start, end - start, MADV_HUGEPAGE);
  for (void* block : blocks) std::free(block);
}
#endif

}  // namespace

void set_up_process() {
  // A file past the size limit is then an error like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGABRT, on_abort);
#ifdef __GLIBC__
  // An algorithm allocates its scratch space for each batch, which should get the same pages again.
  mallopt(M_MMAP_THRESHOLD, largest_in_heap);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  const auto is_tight = [](auto resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur < rlim_t{1} << 32;
  };
  if (is_tight(RLIMIT_AS) || is_tight(RLIMIT_DATA)) {
    // Each thread's own arena would reserve 64 MiB of a capped address space.
    mallopt(M_ARENA_MAX, 1);
  } else {
    widen_heap_pages();
  }
#endif
}

}  // namespace mpeval::cli
