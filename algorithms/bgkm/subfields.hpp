#pragma once

#include "algorithms/bgkm/digit_map.hpp"

// Finite fields of one characteristic p < 2^32, and the maps between them through a common subfield.
namespace mpeval {

/// GF(p^degree), the same on every run, and with few terms in its modulus.
RingSpec small_field(Word p, size_t degree);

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
