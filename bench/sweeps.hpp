#pragma once

#include <string>
#include <vector>

#include "bench/workload.hpp"

namespace mpeval::bench {

/// Workloads on which the catalog and some peers are timed side by side. It becomes one CSV file.
struct Sweep {
  std::string name;
  std::vector<Workload> workloads;
  /// Names from peers(). Those whose library is not installed are left out.
  std::vector<std::string> peers;
};

std::vector<Sweep> sweeps();

}  // namespace mpeval::bench
