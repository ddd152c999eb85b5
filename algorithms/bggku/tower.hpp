#pragma once

#include <cmath>

#include "algebra/multimodular/lookup.hpp"

namespace mpeval::bggku {

/// Algorithm 4, which at depth 0 is Algorithm 3.
multimodular::OwnedStage by_prime_powers(multimodular::Box f, const multimodular::Radix& radix, std::uint64_t depth,
                                         const multimodular::Context& context);

/// The same for a call that is meant to use derivatives, which reports them as skipped if it has none.
multimodular::OwnedStage by_derivatives(multimodular::Box f, const multimodular::Radix& radix, std::uint64_t depth,
                                        const multimodular::Context& context);

/// Coordinates that are below p already are their own remainders, and need no derivatives.
inline size_t order_modulo(double p, double base_bits, size_t variables) {
  return base_bits < std::log2(p - 0.5) ? 1 : variables;
}

/// The ways to write Z/n as a quotient of Z/base^order with a base below 2^32, each base with its least order, by
/// increasing base; and last, n with order 1. Only prime factors below 1024 and perfect powers are looked for.
std::vector<multimodular::Radix> radices(const RingSpec& ring);

}  // namespace mpeval::bggku
