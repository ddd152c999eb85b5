#pragma once

#include "algebra/multimodular/lookup.hpp"

namespace mpeval::bggku {

/// Algorithm 4, which at depth 0 is Algorithm 3.
multimodular::OwnedStage by_prime_powers(multimodular::Box f, const multimodular::Split& split, std::uint64_t depth,
                                         const multimodular::Context& context);

/// `base_bits` is residue_bits() of the base.
multimodular::Cost cost_by_prime_powers(const multimodular::Job& job, double base_bits, size_t order,
                                        std::uint64_t depth);

/// The ways to write Z/n as a quotient of Z/base^order with a base below 2^32, each base with its least order, by
/// increasing base; and last, n with order 1. Only prime factors below 1024 and perfect powers are looked for.
std::vector<multimodular::Split> splits(const RingSpec& ring);

}  // namespace mpeval::bggku
