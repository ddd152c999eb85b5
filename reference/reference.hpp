#pragma once

#include "core/algorithm.hpp"

namespace mpeval::reference {

/// The polynomials' values at the points, as sums of terms. It uses NTL's arithmetic and none of ours, so that
/// everything else can be checked against it.
Table evaluate(const Polynomials& polynomials, const Table& points);

Algorithm algorithm();

}  // namespace mpeval::reference
