#pragma once

#include "algebra/multimodular/stage.hpp"

namespace mpeval::bggku {

/// A *lane* is a point with a parameter t != 0 of its curve, t fastest. So many go through the kernels at once.
inline constexpr size_t lanes = 128;

/// Theorem 4.7 on each homogeneous component of f, which is over a prime field of q < 2^31 elements. Any divisor b of
/// q - 1 gives the same values; one of at least the degrees keeps the multiplicities within the number of variables.
multimodular::OwnedStage on_kakeya_set(const multimodular::Box& f, Word b, const multimodular::Context& context);

}  // namespace mpeval::bggku
