#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <filesystem>
#include <fstream>
#include <thread>

#include "api/internals.hpp"

namespace mpeval {
namespace {

namespace fs = std::filesystem;

/// The folders of this process's control group and its ancestors, for version 2 and for one controller of version 1.
std::vector<fs::path> control_groups(const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream membership("/proc/self/cgroup");
  for (std::string line; std::getline(membership, line);) {
    const size_t first = line.find(':');
    const size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos) continue;
    folders.push_back(fs::path("/sys/fs/cgroup") / controllers);
    for (const fs::path& part : fs::path(line.substr(second + 1)).relative_path())
      folders.push_back(folders.back() / part);
  }
  return folders;
}

std::uint64_t usable_memory() {
  std::uint64_t least = saturating_multiply(sysconf(_SC_PHYS_PAGES), sysconf(_SC_PAGESIZE));
  for (const fs::path& folder : control_groups("memory")) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (std::uint64_t limit = 0; std::ifstream(folder / name) >> limit) least = std::min(least, limit);
    }
  }
  return least;
}

unsigned usable_processors() {
  unsigned count = std::max(std::thread::hardware_concurrency(), 1U);
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof(allowed), &allowed) == 0) count = CPU_COUNT(&allowed);
#endif
  for (const fs::path& folder : control_groups("cpu")) {
    long quota = 0;
    long period = 0;
    if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
      std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
      std::ifstream(folder / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) count = std::min<std::uint64_t>(count, ceil_divide(quota, period));
  }
  return count;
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
  if (options.threads > most_threads) throw InputError("--threads must be at most " + std::to_string(most_threads));
  if (options.block_size != 0 && !std::has_single_bit(options.block_size)) {
    throw InputError("--block-size must be a power of two, and " + std::to_string(options.block_size) + " is none");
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
  const NoteHandler& on_warning = options.on_warning ? options.on_warning : options.on_note;
  return {Internals::codec(ring),
          options.elements,
          reading_memory(options),
          options.on_note,
          on_warning,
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
