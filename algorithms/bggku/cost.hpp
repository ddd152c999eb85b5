#pragma once

#include "algebra/multimodular/cost.hpp"
#include "algorithms/bggku/extension.hpp"

namespace mpeval::bggku {

/// Supposes that no component is zero.
multimodular::Cost cost_on_kakeya_set(const multimodular::Problem& problem, double q, double b);

/// `base_bits` is residue_bits() of the base.
multimodular::Cost cost_by_prime_powers(const multimodular::Problem& problem, double base_bits, size_t order,
                                        std::uint64_t depth);

multimodular::Cost cost_by_expansions(const multimodular::Problem& problem, const RingSpec& ring,
                                      const ExpansionSizes& sizes, std::uint64_t depth);

/// Whether `a` is the faster of those that fit in memory, or else the smaller.
bool is_better(const multimodular::Cost& a, const multimodular::Cost& b, const multimodular::Problem& problem);

}  // namespace mpeval::bggku
