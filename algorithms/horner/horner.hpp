#pragma once

#include "core/algorithm.hpp"

namespace mpeval::horner {

Algorithm algorithm();

}  // namespace mpeval::horner
