#pragma once

#include "core/word.hpp"

namespace mpeval {

/// A bijection on words in which every bit of the result depends on every bit of the argument.
constexpr Word scramble(Word word) {
  for (int round = 0; round < 2; ++round) word = (word ^ (word >> 32)) * 0xd6e8feb86659fd93;
  return word ^ (word >> 32);
}

constexpr Word hash_words(const Word* words, size_t count) {
  Word hash = 0;
  for (size_t i = 0; i < count; ++i) hash = scramble(hash + words[i]);
  return hash;
}

}  // namespace mpeval
