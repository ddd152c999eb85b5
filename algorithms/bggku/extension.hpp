#pragma once

#include "algebra/multimodular/stage.hpp"

namespace mpeval::bggku {

/// Algorithm 5, over (Z/r)[z]/(E). A lifted value is a polynomial in z, and is interpolated from its expansions at
/// z = 0, 1, 2, ..., which Algorithm 4 gives at that depth.
multimodular::OwnedStage by_expansions(const multimodular::Box& f, std::uint64_t depth,
                                       const multimodular::Context& context);

multimodular::Cost cost_by_expansions(const multimodular::Job& job, const RingSpec& ring, std::uint64_t depth);

}  // namespace mpeval::bggku
