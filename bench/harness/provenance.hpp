#pragma once

#include <string>

#include "bench/harness/measurement.hpp"

namespace mpeval::bench {

/// It tells contents apart, and is no defence against forgery.
std::string digest(std::string_view bytes);

/// A digest of the running program and the libraries that it has loaded, or of the file `program` on a system that
/// does not list them.
std::string build_digest(const std::string& program);

/// A JSON object that says where a sweep came from: processor, compiler, library versions, commit, build, first
/// seed and number of seeds, budget and clock. `copy` is the digest of the stored file.
std::string provenance(const Conditions& conditions, const std::string& commit, const std::string& build,
                       std::uint64_t seeds, const std::string& copy);

/// A digest of all that but the sweep's own parts and the commit, which can move while the program stays the same.
/// Measurements may be set side by side if theirs agree.
std::string conditions_digest(const Conditions& conditions, const std::string& build);

}  // namespace mpeval::bench
