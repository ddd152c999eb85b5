#pragma once

#include "core/algorithm.hpp"

namespace mpeval::reference {

/// Of a power that is remembered, with its place in the table.
double power_bytes(const RingSpec& ring);

Estimate estimate(const Shape& shape);

}  // namespace mpeval::reference
