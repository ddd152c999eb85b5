#pragma once

#include <NTL/ZZ.h>

#include <span>
#include <vector>

#include "core/ntl_lock.hpp"
#include "core/word.hpp"

// Conversions between NTL's integers and words, least significant first. Arithmetic on them needs an NtlLock.
namespace mpeval {

inline NTL::ZZ to_integer(std::span<const Word> words) {
  return NTL::ZZFromBytes(reinterpret_cast<const unsigned char*>(words.data()), static_cast<long>(words.size_bytes()));
}

/// Fills `words` with the low words of |value|.
inline void to_words(std::span<Word> words, const NTL::ZZ& value) {
  NTL::BytesFromZZ(reinterpret_cast<unsigned char*>(words.data()), value, static_cast<long>(words.size_bytes()));
}

/// The words of |value|, without leading zeros.
inline std::vector<Word> to_words(const NTL::ZZ& value) {
  std::vector<Word> words((NTL::NumBits(value) + 63) / 64);
  to_words(words, value);
  return words;
}

}  // namespace mpeval
