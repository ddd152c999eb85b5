#pragma once

#include <functional>
#include <vector>

#include "core/word.hpp"

namespace mpeval::bench {

/// The processor's clock stops while another program has the core, so it suits a machine that is not quiet.
enum class Clock { wall, processor };

/// Seconds per call.
struct Timing {
  double median = 0;
  double least = 0;
  size_t repetitions = 0;
};

/// Of one time or more.
Timing timing_of(std::vector<double> seconds);

/// Times `call` with Google Benchmark. A call that fits in `target_seconds` is repeated, after a first call that only
/// warms up; a longer one is timed once, and has no warm-up if it is far past the target.
Timing time_calls(const std::function<void()>& call, double target_seconds, Clock clock = Clock::wall);

}  // namespace mpeval::bench
