#pragma once

#include "bench/harness/file/job.hpp"
#include "bench/harness/sweep.hpp"

namespace mpeval::bench {

/// Checks the parts of a sweep's file that only the report uses, so that a mistake in them shows before the measuring.
/// `entrants` are the names that the file lets take part. Throws FileError, and adds to the sweep's warnings.
void check_claims_and_figures(const Entry& file, const Names& entrants, std::vector<WrittenJob>& jobs, Sweep& sweep);

/// Letters, digits, - and _, since it becomes the name of a file.
const std::string& plain_name(const Entry& entry);

}  // namespace mpeval::bench
