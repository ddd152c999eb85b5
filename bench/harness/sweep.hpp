#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "bench/harness/contenders.hpp"
#include "bench/harness/workload.hpp"

namespace mpeval::bench {

/// Workloads on which some contenders are timed side by side. It becomes one CSV file.
struct Sweep {
  std::string name;
  std::vector<Workload> workloads;
  std::vector<Contender> contenders;
  /// Whether the planner's choice for each workload takes part too.
  bool adds_planned = false;
  /// Whether that choice must take all the points or be skipped, where it is no contender already.
  bool planned_takes_all_points = false;
  std::uint64_t seeds = 3;
  std::string about;
  /// The file's text, and its path unless it is built in.
  std::string text;
  std::filesystem::path file;
  /// What is no mistake, but may not be meant.
  std::vector<std::string> warnings;
};

}  // namespace mpeval::bench
