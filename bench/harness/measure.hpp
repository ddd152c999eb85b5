#pragma once

#include <optional>
#include <string>

#include "bench/harness/budget.hpp"
#include "bench/harness/contenders.hpp"
#include "bench/harness/timing.hpp"
#include "bench/harness/workload.hpp"

namespace mpeval::bench {

/// What stays the same through a run.
struct Conditions {
  Budget budget;
  Settings settings;
  std::uint64_t seed = 1;
  Clock clock = Clock::wall;
};

/// The cost of preparing or of evaluating.
struct Phase {
  Timing timing;
  /// Empty for peers, which do not count.
  std::optional<std::uint64_t> operations;
  std::optional<std::uint64_t> peak_bytes;
};

/// One contender on one workload.
struct Measurement {
  enum class Status { measured, refused, over_budget };

  Contender contender;
  Status status = Status::measured;
  /// Whether the planner would choose this algorithm for the whole workload.
  bool planned = false;
  size_t points = 0;
  double estimated_seconds = 0;
  Phase prepare;
  Phase evaluate;
  /// The number of points at which the values were compared with the reference's.
  size_t verified = 0;
  /// What the algorithm chose, or why it refused.
  std::string note;
};

/// The entry of the catalog that `auto` takes for the whole workload. Null if none fits.
const Algorithm* planned_algorithm(const Workload& workload, const Settings& settings);

/// Times and checks the contender, unless it refuses or would pass the budget. The polynomials are the workload's.
/// Throws VerificationError for a wrong value.
Measurement measure(const Contender& contender, const Workload& workload, const Polynomials& polynomials,
                    const Conditions& conditions);

}  // namespace mpeval::bench
