#pragma once

#include "core/word.hpp"

namespace mpeval::bggku {

/// Lemma 4.3's search, for d = degree + 1 >= 2 and values of so many bits. Among the numbers of nodes b + 1 from 0.8 d
/// to d, it finds the one whose primes, which are 1 modulo b, have the least sum, and returns b. That sum is the number
/// of places at which a point's curves are read. A tie goes to the larger b.
Word densest_progression(Word degree, double value_bits);

}  // namespace mpeval::bggku
