#pragma once

#include <filesystem>
#include <iosfwd>

#include "bench/harness/journal.hpp"
#include "bench/harness/measurement.hpp"
#include "bench/harness/sweep.hpp"

namespace mpeval::bench {

/// Measures each contender on each workload, in a round per seed, and only then writes NAME.csv, the sweep's file as
/// NAME.toml and `provenance` as NAME.json into `folder`. What the journal has is not measured again, and the rest is
/// added to it. Throws VerificationError for a wrong value, and SystemError if it cannot write.
void record_sweep(const Sweep& sweep, const Conditions& conditions, const std::string& provenance,
                  const std::filesystem::path& folder, std::ostream& progress, Journal* journal = nullptr);

/// Throws InputError if recording the sweep would replace a TOML file that no run has stored.
void check_nothing_is_lost(const Sweep& sweep, const std::filesystem::path& folder);

}  // namespace mpeval::bench
