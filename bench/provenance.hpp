#pragma once

#include <string>

#include "bench/measure.hpp"

namespace mpeval::bench {

/// A JSON object that says where a sweep came from: processor, compiler, library versions, commit, seed and budget.
std::string provenance(const Conditions& conditions, const std::string& commit);

}  // namespace mpeval::bench
