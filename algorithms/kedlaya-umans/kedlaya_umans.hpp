#pragma once

#include "algebra/multimodular/method.hpp"

namespace mpeval::kedlaya_umans {

multimodular::Method design(const multimodular::Problem& problem, const RingSpec& ring);

Algorithm algorithm();

}  // namespace mpeval::kedlaya_umans
