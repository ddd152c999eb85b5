#pragma once

#include <string_view>

// Link mpeval::properties.
namespace mpeval {

/// Runs the property tests of mpeval's own algorithms on the one of this name, and reports to standard output. Returns
/// false if one fails, after printing a shrunk counterexample, or if the algorithm took hardly any of the jobs. The
/// environment's RC_PARAMS, such as "seed=7 max_success=1000", go to RapidCheck. Throws InputError for an unknown name.
[[nodiscard]] bool check_properties(std::string_view algorithm);

}  // namespace mpeval
