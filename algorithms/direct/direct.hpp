#pragma once

#include "core/algorithm.hpp"

namespace mpeval::direct {

Algorithm algorithm();

}  // namespace mpeval::direct
