#pragma once

#include "bench/harness/inputs.hpp"

// The two uses that Bhargava, Ghosh, Kumar and Mohapatra make of evaluation, as plans on a workload's inputs. A plan
// must not outlive the algorithm or the inputs.
namespace mpeval::bench {

/// Corollary 2.4, with the algorithm for its values. Each column of the points is the coefficients of an inner
/// polynomial, and each column of the values becomes those of a result. All the work is done while evaluating.
Plan plan_composition(const Algorithm& algorithm, Inputs& inputs, const Settings& settings);

/// Section 3.4. Preparing factors the points' Vandermonde matrix as A B, and evaluating multiplies by B and then by A.
Plan plan_factorisation(const Algorithm& algorithm, Inputs& inputs, const Settings& settings);

}  // namespace mpeval::bench
