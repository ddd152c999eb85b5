#pragma once

#include "core/algorithm.hpp"

namespace mpeval::nusken_ziegler_paper {

Algorithm algorithm();

}  // namespace mpeval::nusken_ziegler_paper
