#pragma once

#include "core/algorithm.hpp"

namespace mpeval::nusken_ziegler {

Algorithm algorithm();

}  // namespace mpeval::nusken_ziegler
