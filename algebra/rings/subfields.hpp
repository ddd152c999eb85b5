#pragma once

#include "algebra/grids/axis_map.hpp"

// Finite fields of one characteristic p < 2^32, and the maps between them through a common subfield.
namespace mpeval {

/// GF(p^degree), the same on every run, and with few terms in its modulus.
RingSpec small_field(Word p, size_t degree);

/// A map that is linear over GF(p), from some elements of one field to some of another. Threads may share it.
class DigitMap {
 public:
  /// Row i of `images` is the outputs' digits when the inputs' digit i is 1 and the others are 0.
  DigitMap(const RingSpec& from, size_t inputs, const RingSpec& to, size_t outputs, const ElementList& images, Isa isa);

  size_t inputs() const { return inputs_; }
  size_t outputs() const { return outputs_; }
  /// Takes inputs() rows and writes outputs() rows, of n elements each.
  void apply(Word* out, const Word* in, size_t n) const;

  /// The predicted time of apply() per column, for these numbers of input digits and output words.
  static double seconds(bool is_binary, double input_digits, double output_words, Isa isa);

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

/// A field as a vector space over a subfield. An element's *coordinates* are its coefficients in the subfield when it
/// is written as a polynomial in the field's own generator. Two such fields over equal subfields can exchange them.
class FieldOver {
 public:
  /// The subfield's degree divides the field's. Finding it takes about as many products as it has elements.
  FieldOver(RingSpec field, const RingSpec& subfield, Isa isa);

  const RingSpec& spec() const { return spec_; }
  const SharedArithmetic& ring() const { return ring_; }
  /// Zero for a field of prime order.
  const Word* generator() const { return generator_.data(); }
  /// The number of coordinates.
  size_t dimension() const { return spec_.degree() / subfield_degree_; }

  /// From an element to its coordinates, as elements of `other`.
  DigitMap split_into(const FieldOver& other) const;
  /// The converse, for elements of `other` that lie in the subfield.
  DigitMap join_from(const FieldOver& other) const;

 private:
  RingSpec spec_;
  SharedArithmetic ring_;
  SharedArithmetic prime_;
  size_t subfield_degree_;
  ElementList generator_;
  /// Row u subfield_degree + j is the digits of generator^u times the j-th power of the subfield's generator.
  ElementList basis_;
  ElementList inverse_basis_;
};

}  // namespace mpeval
