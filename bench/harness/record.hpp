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

/// For the provenance: the digest of the copy of the sweep's file. Empty if the file in the folder is the original.
std::string copy_digest(const Sweep& sweep, const std::filesystem::path& folder);

/// Throws InputError if recording the sweep would replace a CSV or JSON file that no sweep wrote, or a TOML file other
/// than such a copy, unchanged.
void check_nothing_is_lost(const Sweep& sweep, const std::filesystem::path& folder);

}  // namespace mpeval::bench
