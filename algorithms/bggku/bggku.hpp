#pragma once

#include "algebra/multimodular/method.hpp"

namespace mpeval::bggku {

/// Algorithms 1 and 2.
multimodular::Method design_kakeya(const multimodular::Problem& problem, const RingSpec& ring);
/// Algorithms 3, 4 and 5.
multimodular::Method design_prime_powers(const multimodular::Problem& problem, const RingSpec& ring);

Algorithm kakeya();
Algorithm prime_powers();

}  // namespace mpeval::bggku
