#pragma once

#include "algebra/multivariate/point_batches.hpp"

namespace mpeval::horner {

/// For `rows` arrays of powers and accumulators.
size_t batch_size(const BatchRing& ring, size_t points, const Settings& settings, double rows);

Estimate estimate(const Shape& shape, const Settings& settings);

}  // namespace mpeval::horner
