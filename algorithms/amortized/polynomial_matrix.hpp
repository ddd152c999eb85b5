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

  static PolynomialMatrix zero(size_t rows, size_t columns, size_t length, size_t width) {
    return {rows, columns, length, std::vector<Word>(rows * columns * length * width)};
  }

  /// The number of the element that is coefficient k of an entry.
  size_t position(size_t k, size_t row, size_t column) const { return (k * rows + row) * columns + column; }
  /// Drops the coefficient matrices at the top that are zero, but not the constant one.
  void trim();
};

/// These rows of a matrix, whose elements have `width` words.
PolynomialMatrix select_rows(const PolynomialMatrix& matrix, const std::vector<size_t>& rows, size_t width);

/// Copies column j of a matrix to column places[j] of `out`, which has as many rows and is at least as long. A column
/// whose place is past the last is left out.
void place_columns(PolynomialMatrix& out, const PolynomialMatrix& matrix, const std::vector<size_t>& places,
                   size_t width);

/// a b, by a transform of each entry and a product of matrices of spectra. The result is trimmed. No size may be
/// 0. Throws LimitError where Arithmetic::transforms() does.
PolynomialMatrix multiply(const SharedArithmetic& ring, const PolynomialMatrix& a, const PolynomialMatrix& b);

}  // namespace mpeval
