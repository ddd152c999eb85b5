#pragma once

#include "core/algorithm.hpp"

namespace mpeval::trimmed {

/// The products by x, in the Newton basis of so many nodes, that cost as much as reaching x^exponent by squaring.
double powering_steps(double exponent, double nodes);

Estimate estimate(const Shape& shape, const Settings& settings);
Estimate estimate_interpolation(const RingSpec& ring, const Support& indices, size_t columns, const Settings& settings);

}  // namespace mpeval::trimmed
