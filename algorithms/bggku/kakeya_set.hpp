#pragma once

#include "algebra/multimodular/stage.hpp"

namespace mpeval::bggku {

/// Theorem 4.7 on each homogeneous component of f, which is over a prime field of q < 2^31 elements. Any divisor b of
/// q - 1 gives the same values; one of at least the degrees keeps the multiplicities within the number of variables.
multimodular::OwnedStage on_kakeya_set(const multimodular::Box& f, Word b, const multimodular::Context& context);

/// Supposes that no component is zero.
multimodular::Cost cost_on_kakeya_set(const multimodular::Job& job, double q, double b);

}  // namespace mpeval::bggku
