#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <thread>

#include "api/internals.hpp"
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

Settings resolve(const Options& options) {
  constexpr unsigned most_threads = 4096;
  if (options.threads > most_threads)
    throw InputError("Options::threads must be at most " + std::to_string(most_threads));
  if (options.block_size != 0 && !std::has_single_bit(options.block_size)) {
    throw InputError("Options::block_size must be a power of two, and " + std::to_string(options.block_size) +
                     " is none");
  }
  Settings settings;
  settings.isa = choose_isa(options.isa);
  settings.threads = options.threads != 0 ? options.threads : default_threads();
  settings.memory = options.memory != 0 ? options.memory : default_memory();
  settings.memory_with_points = std::max(settings.memory, default_memory());
  settings.block_size = options.block_size;
  settings.depth = options.depth;
  settings.one_off = options.one_off;
  return settings;
}

std::uint64_t reading_memory(const ReadOptions& options) {
  return options.memory != 0 ? options.memory : default_memory();
}

ReadContext read_context(const Ring& ring, const ReadOptions& options) {
  return {Internals::codec(ring),
          options.elements,
          reading_memory(options),
          options.on_note,
          warning_handler(options),
          options.first_row,
          options.threads != 0 ? options.threads : default_threads()};
}

void check_room(const Ring& ring, double elements, const std::string& what) {
  const double bytes = elements * Internals::core(ring).element_bytes();
  if (bytes <= default_memory()) return;
  throw LimitError(what + " need at least " + describe_bytes(bytes) + " of memory, and the limit is " +
                   describe_bytes(default_memory()));
}

}  // namespace mpeval
