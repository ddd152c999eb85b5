#pragma once

#include "algebra/multimodular/method.hpp"

namespace mpeval::kedlaya_umans {

multimodular::Method design(const multimodular::Job& job, const RingSpec& ring);

}  // namespace mpeval::kedlaya_umans
