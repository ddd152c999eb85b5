#pragma once

#include "algebra/multivariate/outline.hpp"
#include "core/large_vector.hpp"
#include "core/polynomials.hpp"

namespace mpeval {

/// Polynomials whose coefficients are *fibres*: polynomials in one variable x, of `length` coefficients each. In the
/// supports, x stands for x^length. With a length of 1, these are the polynomials as they are.
struct Fibres {
  Supports supports;
  size_t length;
  /// The fibres end to end, term after term and polynomial after polynomial.
  LargeVector<Word> words;

  Fibres(const std::vector<Terms>& polynomials, size_t variable, size_t fibre_length);
};

/// Predicts the outline of those supports.
Outline fibre_outline(Outline outline, size_t variable, size_t length);

}  // namespace mpeval
