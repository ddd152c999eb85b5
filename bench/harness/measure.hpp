#pragma once

#include "bench/harness/contenders.hpp"
#include "bench/harness/inputs.hpp"
#include "bench/harness/measurement.hpp"

// Algorithms and peers, which run in this process. Each function throws VerificationError for a wrong value.
namespace mpeval::bench {

/// The entry of the catalog that `auto` takes for the whole workload. Null if none fits, or if the task names its own.
const Algorithm* planned_algorithm(Inputs& inputs, const Conditions& conditions);

/// Settles the status, and the number of points, which is the same on every machine. Nothing is run.
Measurement schedule(const Contender& contender, Inputs& inputs, const Conditions& conditions);

/// Times and checks what was scheduled, unless it is skipped.
Measurement measure(Measurement scheduled, const Contender& contender, Inputs& inputs, const Conditions& conditions);

/// Counts a call on so many points under the fixed plan: that of the baseline vector level on one thread, which every
/// machine has. Empty for a peer, and where that plan refuses or passes the budget.
std::optional<Counts> count(const Contender& contender, Inputs& inputs, size_t points, const Conditions& conditions);

}  // namespace mpeval::bench
