#pragma once

#include <string>

#include "bench/harness/measure.hpp"

// The stored format of a sweep, described in docs/benchmarks.md. Columns may be added at the end, but none may be
// renamed or change its meaning: results outlive the release that wrote them.
namespace mpeval::bench {

std::string csv_header();

/// A line for each phase. On a grid nothing is prepared.
std::string csv_rows(const std::string& sweep, const Workload& workload, const Settings& settings,
                     const Measurement& measurement);

}  // namespace mpeval::bench
