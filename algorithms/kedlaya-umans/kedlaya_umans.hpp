#pragma once

#include "core/algorithm.hpp"

namespace mpeval::kedlaya_umans {

Algorithm algorithm();

}  // namespace mpeval::kedlaya_umans
