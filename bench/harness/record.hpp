#pragma once

#include <filesystem>
#include <iosfwd>

#include "bench/harness/journal.hpp"
#include "bench/harness/measure.hpp"
#include "bench/harness/sweeps.hpp"

namespace mpeval::bench {

/// Measures each contender and the planner's choice on each workload, and only then writes NAME.csv, and `provenance`
/// as NAME.json, into `folder`. What the journal has is not measured again, and the rest is added to it.
/// Throws VerificationError for a wrong value, and SystemError if it cannot write.
void record_sweep(const Sweep& sweep, const std::vector<Contender>& contenders, const Conditions& conditions,
                  const std::string& provenance, const std::filesystem::path& folder, std::ostream& progress,
                  Journal* journal = nullptr);

}  // namespace mpeval::bench
