#pragma once

#include "core/algorithm.hpp"

namespace mpeval::trimmed {

Algorithm algorithm();

}  // namespace mpeval::trimmed
