#pragma once

#include "core/algorithm.hpp"

namespace mpeval::amortized {

Algorithm algorithm();

}  // namespace mpeval::amortized
