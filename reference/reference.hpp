#pragma once

#include "core/algorithm.hpp"

namespace mpeval::reference {

/// The polynomials' values at the points, as sums of terms. It uses NTL's arithmetic and none of ours, so that
/// everything else can be checked against it.
Table evaluate(const Polynomials& polynomials, const Table& points);

/// The coefficients of f(inner) modulo the monic polynomial with this tail, which is not empty, as a sum of terms.
ElementArray compose(const RingSpec& ring, const Terms& f, const std::vector<Terms>& inner,
                     const std::vector<Word>& tail);

Algorithm algorithm();

}  // namespace mpeval::reference
