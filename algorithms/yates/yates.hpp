#pragma once

#include "core/algorithm.hpp"

namespace mpeval::yates {

Algorithm algorithm();

}  // namespace mpeval::yates
