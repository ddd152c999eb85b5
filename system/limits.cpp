#include "system/limits.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <thread>

#include "core/sizes.hpp"
#include "system/control_groups.hpp"

namespace mpeval {
namespace {

std::uint64_t usable_memory() {
  return std::min(saturating_multiply(sysconf(_SC_PHYS_PAGES), sysconf(_SC_PAGESIZE)), control_group_memory());
}

unsigned usable_processors() {
  unsigned count = std::max(std::thread::hardware_concurrency(), 1U);
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof(allowed), &allowed) == 0) count = CPU_COUNT(&allowed);
#endif
  return std::min<std::uint64_t>(count, control_group_processors());
}

}  // namespace

std::uint64_t default_memory() {
  static const std::uint64_t machine = usable_memory();
  std::uint64_t least = machine;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) least = std::min<std::uint64_t>(least, limit.rlim_cur);
  }
  // The rest is for the input, the program and the allocator.
  return least / 4 * 3;
}

unsigned default_threads() {
  static const unsigned count = usable_processors();
  return count;
}

}  // namespace mpeval
