#pragma once

#include "algebra/multimodular/cost.hpp"

namespace mpeval::kedlaya_umans {

/// Over Z/r, for values that do not pass 2^value_bits over the integers, with `depth` levels of primes.
multimodular::Cost price(const multimodular::Problem& problem, double value_bits, std::uint64_t depth);

}  // namespace mpeval::kedlaya_umans
