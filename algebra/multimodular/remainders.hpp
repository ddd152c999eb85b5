#pragma once

#include "core/element_array.hpp"

namespace mpeval::multimodular {

/// Division of many integers by one, which is at least 2 and given by its words.
class Divisor {
 public:
  explicit Divisor(std::vector<Word> words);

  /// The remainders of n integers of `width` words, in `out_width` words each. If the widths agree, out may be in.
  void reduce(Word* out, size_t out_width, const Word* in, size_t width, size_t n) const;
  /// The remainders of a table of integers, stored as elements of `ring`, which must hold them.
  Table reduce(const Table& integers, const RingSpec& ring, unsigned threads) const;

 private:
  std::vector<Word> words_;
  /// floor((2^64 - 1) / divisor), for one word.
  Word reciprocal_;
};

}  // namespace mpeval::multimodular
