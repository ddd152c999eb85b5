#pragma once

#include "algebra/kernels/costs.hpp"

namespace mpeval {

/// Times each kernel at each level that this processor runs, in a few seconds of one thread. Other costs are 0.
CostTable measure_costs();

}  // namespace mpeval
