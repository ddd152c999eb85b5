#pragma once

#include "core/word.hpp"

namespace mpeval {

/// Replaces each of 2^variables bits by the sum modulo 2 of the bits whose numbers are subsets of its own. That takes
/// an algebraic normal form to its truth table, and back. Bit i is bit i % 64 of word i / 64; further bits of a single
/// word stay as they are.
void transform_bits(Word* words, size_t variables, unsigned threads);

}  // namespace mpeval
