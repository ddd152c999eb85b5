#include "cli/process.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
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

}  // namespace

void set_up_process() {
  // A file past the size limit is then an error like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGABRT, on_abort);
#ifdef __GLIBC__
  // An algorithm allocates its scratch space for each batch, which should get the same pages again.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  // Each thread's own arena would reserve 64 MiB of a capped address space.
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < rlim_t{1} << 32) mallopt(M_ARENA_MAX, 1);
#endif
}

}  // namespace mpeval::cli
