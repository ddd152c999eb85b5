#pragma once

#include <NTL/ZZ.h>

#include <cmath>
#include <functional>

#include "algebra/multimodular/stage.hpp"

// Between (Z/r)[z]/(E) and Z[z]. An element lifts to the polynomial of its digits, which are in [0, r).
namespace mpeval::multimodular {

/// Bounds on the values in Z[z] of lifted polynomials at lifted points.
struct LiftedValues {
  /// The most coefficients.
  double length;
  /// Of a coefficient: no more than of the value at z = 1.
  double bits;

  LiftedValues(const RingSpec& ring, const Extent& extent);
  /// log2(M), for the integer M that over_integers() puts for z, with a margin for rounding.
  double slot_bits() const { return std::floor(bits * (1 + 1e-9)) + 1; }
  /// Bounds the integer values that over_integers() asks for.
  double integer_bits(const RingSpec& ring) const { return ring.is_extension() ? slot_bits() * length : bits; }
  /// Of such an integer value. A coordinate needs as many slots as the ring's degree, even for constant polynomials.
  double packed_words(const RingSpec& ring) const {
    return std::ceil(slot_bits() * std::max<double>(length, ring.degree()) / 64);
  }
};

/// Sets `digits` to those of one stored element.
void lift(std::vector<NTL::ZZ>& digits, const RingSpec& ring, const ElementArray& elements, size_t index);

/// Writes the n elements that polynomials of `length` coefficients are modulo r and E. `coefficient(i, t)` is that of
/// z^t in polynomial i.
void project(Word* out, const RingSpec& ring, const Arithmetic& arithmetic, size_t n, size_t length,
             const std::function<NTL::ZZ(size_t i, size_t t)>& coefficient);

/// Builds a stage over some Z/r, given the bits of its values over the integers.
using IntegerMaker = std::function<OwnedStage(Box f, double value_bits)>;

/// Evaluation over any ring as evaluation over the integers. Z/r lifts as it is. An extension lifts to Z[z], and z
/// becomes an integer M so large that a value's digits in base M are its coefficients (Kedlaya and Umans, "Fast
/// polynomial factorization and modular composition", section 4.3). Our M is a power of two.
OwnedStage over_integers(Box f, const Context& context, const IntegerMaker& make);

}  // namespace mpeval::multimodular
