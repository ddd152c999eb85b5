#pragma once

#include "algebra/univariate/axis_map.hpp"

namespace mpeval {

/// A map that is linear over GF(p), from some elements of one field to some of another. Threads may share it.
class DigitMap {
 public:
  /// Row i of `images` is the outputs' digits when the inputs' digit i is 1 and the others are 0.
  DigitMap(const RingSpec& from, size_t inputs, const RingSpec& to, size_t outputs, const ElementList& images, Isa isa);

  size_t inputs() const { return inputs_; }
  size_t outputs() const { return outputs_; }
  /// Takes inputs() rows and writes outputs() rows, of n elements each.
  void apply(Word* out, const Word* in, size_t n) const;

 private:
  void add_nibbles(Word* out, const Word* in, size_t n) const;

  size_t inputs_;
  size_t outputs_;
  size_t in_width_;
  size_t out_width_;
  /// For p = 2: the outputs for each value of each four bits of each input.
  size_t nibbles_ = 0;
  std::vector<Word> sums_;
  /// For odd p: the matrix on planes of digits.
  AxisMap matrix_;
};

}  // namespace mpeval
