#pragma once

#include <string>

#include "bench/harness/contenders.hpp"
#include "bench/harness/inputs.hpp"
#include "bench/harness/measurement.hpp"

// The stored format of a sweep, described in docs/benchmarks.md. Columns may be added at the end, but none may be
// renamed or change its meaning: results outlive the release that wrote them.
namespace mpeval::bench {

/// All that the rows of one measurement hold.
struct Record {
  const std::string& sweep;
  const Inputs& inputs;
  const Contender& contender;
  /// Whether the planner would choose this algorithm for the whole workload.
  bool is_planned;
  Isa isa;
  const Measurement& measurement;
  const std::optional<Counts>& counts;
};

/// Adds to a cell such as "degree=15; points=terms".
void add_item(std::string& list, const std::string& name, const std::string& value);

std::string csv_header();

/// A line for preparing, unless nothing is prepared, and one for evaluating.
std::string csv_rows(const Record& record);

}  // namespace mpeval::bench
