#pragma once

#include "algebra/kernels/tables.hpp"

namespace mpeval {

/// How a matrix product modulo p is carried by floating-point numbers.
struct FloatingPlan {
  bool single_precision;
  /// 0 if the right operand is whole, else the bits of the lower of its two limbs.
  unsigned limb_shift;
  /// How many products may be summed between reductions.
  size_t exact_terms;
};

/// With both operands centred, k products sum to at most k floor(p / 2) times the right operand's bound. That is held
/// to 2^52 in doubles and 2^22 in floats, which leaves room for a reduced start and for the reduction's own product.
FloatingPlan floating_plan(Residue p, size_t depth);

}  // namespace mpeval
