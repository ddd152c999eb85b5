#include "system/control_groups.hpp"

#include <algorithm>
#include <fstream>
#include <string>
#include <vector>

#include "core/sizes.hpp"

namespace mpeval {
namespace {

namespace fs = std::filesystem;

/// The folders of this process's control group and its ancestors, for version 2 and for one controller of version 1.
std::vector<fs::path> control_groups(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream membership(root / "proc/self/cgroup");
  for (std::string line; std::getline(membership, line);) {
    const size_t first = line.find(':');
    const size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos) continue;
    folders.push_back(root / "sys/fs/cgroup" / controllers);
    for (const fs::path& part : fs::path(line.substr(second + 1)).relative_path())
      folders.push_back(folders.back() / part);
  }
  return folders;
}

}  // namespace

std::uint64_t control_group_memory(const fs::path& root) {
  std::uint64_t least = too_many;
  for (const fs::path& folder : control_groups(root, "memory")) {
    for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      if (std::uint64_t limit = 0; std::ifstream(folder / name) >> limit) least = std::min(least, limit);
    }
  }
  return least;
}

std::uint64_t control_group_processors(const fs::path& root) {
  std::uint64_t least = too_many;
  for (const fs::path& folder : control_groups(root, "cpu")) {
    long quota = 0;
    long period = 0;
    if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
      std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
      std::ifstream(folder / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) least = std::min<std::uint64_t>(least, ceil_divide(quota, period));
  }
  return least;
}

}  // namespace mpeval
