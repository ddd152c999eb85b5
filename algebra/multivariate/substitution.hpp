#pragma once

#include "algebra/rings/arithmetic.hpp"
#include "core/polynomials.hpp"

namespace mpeval {

/// x = A y + b, for n old variables x and any number of new ones y.
struct AffineMap {
  size_t new_variables = 0;
  /// A, with a row per old variable, and b.
  std::vector<Word> matrix;
  std::vector<Word> shift;
};

/// f(A y + b) as a box, by Nüsken and Ziegler's Lemma 14, over any ring.
///
/// The map is taken apart into shears x <- x + c x', and a shear is a Taylor shift of each homogeneous part. Where
/// elimination finds a unit pivot in each column, as for an invertible A over a field, no more than n variables are
/// ever present and the time is softly linear in the box of the result. Otherwise old and new ones coexist for a time.
/// Throws LimitError if the boxes on the way would pass `memory` bytes.
Terms substitute_affine(const SharedArithmetic& ring, const Terms& f, const AffineMap& map, std::uint64_t memory);

}  // namespace mpeval
