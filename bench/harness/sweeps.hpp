#pragma once

#include <string>
#include <vector>

#include "bench/harness/workload.hpp"

namespace mpeval::bench {

/// Workloads on which the catalog and some peers are timed side by side. It becomes one CSV file.
struct Sweep {
  std::string name;
  std::vector<Workload> workloads;
  /// Names from peers(). Those whose library is not installed are left out.
  std::vector<std::string> peers;
  /// The entries of the catalog that take part, besides the planner's choice. If empty, all do.
  std::vector<std::string> algorithms{};
  /// Whether algorithms prepare as for an Evaluator, and not as for one call.
  bool reused = false;
  OneOff one_off = OneOff::none;
  /// As `--depth` takes it.
  std::optional<std::uint64_t> depth{};
};

std::vector<Sweep> sweeps();

}  // namespace mpeval::bench
