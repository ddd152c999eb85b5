#pragma once

#include <vector>

#include "algebra/rings/arithmetic.hpp"

namespace mpeval {

/// A matrix of univariate polynomials, stored as `length` matrices of coefficients, the constant one first.
struct PolynomialMatrix {
  size_t rows = 0;
  size_t columns = 0;
  size_t length = 0;
  /// By coefficient, row and column.
  std::vector<Word> words;

  /// The number of the element that is coefficient k of an entry.
  size_t position(size_t k, size_t row, size_t column) const { return (k * rows + row) * columns + column; }
};

/// a b, by a transform of each entry and a product of matrices of spectra. The result has no zero
/// coefficient matrix at its top, unless that is its only one. No size may be 0. Throws LimitError where
/// Arithmetic::transforms() does.
PolynomialMatrix multiply(const SharedArithmetic& ring, const PolynomialMatrix& a, const PolynomialMatrix& b);

}  // namespace mpeval
