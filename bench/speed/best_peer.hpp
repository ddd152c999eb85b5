#pragma once

#include <optional>

#include "bench/speed/jobs.hpp"

namespace mpeval::bench {

struct PeerTime {
  std::string recipe;
  std::string version;
  double seconds_per_point = 0;
};

/// Times the family's recipes on its first points, without their preparation. Throws VerificationError unless each
/// gives `values` at all of those. Empty in a build without FLINT.
std::optional<PeerTime> best_peer(const JobFamily& family, const std::vector<std::uint64_t>& values);

}  // namespace mpeval::bench
