#pragma once

#include <optional>
#include <string>

#include "bench/harness/budget.hpp"
#include "bench/harness/timing.hpp"

namespace mpeval::bench {

/// What stays the same through a run.
struct Conditions {
  Budget budget;
  Isa isa = Isa::baseline;
  /// That of the first round.
  std::uint64_t seed = 1;
  Clock clock = Clock::wall;
};

/// The operations of preparing or of evaluating, under the fixed plan.
struct Count {
  std::uint64_t operations = 0;
  /// "products=123; transforms=456".
  std::string phases;
};

struct Counts {
  Count prepare;
  Count evaluate;
  /// What the algorithm chose.
  std::string note;
};

/// The cost of preparing or of evaluating on this machine.
struct Cost {
  Timing timing;
  std::optional<std::uint64_t> peak_bytes;
};

/// One contender on one workload, with one seed.
struct Measurement {
  enum class Status { measured, refused, over_budget };

  Status status = Status::measured;
  size_t points = 0;
  std::optional<double> estimated_seconds;
  /// Empty where nothing is prepared: for an algorithm on its own kind of grid, and for an outside program.
  std::optional<Cost> prepare;
  Cost evaluate;
  /// Of an outside program. Its times are net of this.
  std::optional<double> startup_seconds;
  /// The number of points at which the values were compared with the reference's.
  size_t verified = 0;
  /// What the algorithm chose, or why it refused.
  std::string note;
};

}  // namespace mpeval::bench
