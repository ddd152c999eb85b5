#pragma once

#include <vector>

#include "core/algorithm.hpp"

namespace mpeval::nusken_ziegler_paper {

/// The sizes of a job's blocks and matrices. The first variable is x, and the others are the y_v.
struct Sizes {
  /// The box of the degrees must have fewer than 2^48 monomials, and there must be a point.
  Sizes(const std::vector<std::uint64_t>& degrees, size_t polynomials, size_t points, const Settings& settings);

  /// The coefficients in x, which an entry of Z has.
  size_t length;
  /// Their number, and the most points in one, which is the most coefficients of an entry of V.
  size_t blocks;
  size_t block;
  /// An entry of V is cut into so many pieces of so many coefficients, which are no longer than an entry of Z.
  size_t piece;
  size_t pieces;
  /// For each y_v. Its exponent is babies[v] i + j, with i below giants[v] and j below babies[v].
  std::vector<size_t> babies;
  std::vector<size_t> giants;
  /// Z has `rows` by `inner` entries, and V has `inner` by `columns` pieces.
  size_t rows;
  size_t inner = 1;
  size_t columns;
  /// Of Strassen's recursion.
  size_t levels;

  /// The coefficients of an entry of Z times a piece.
  size_t product_length() const { return length + piece - 1; }
  /// At least the pairs of points that share a block, up to 2^63.
  std::uint64_t pairs() const { return saturating_multiply(blocks, saturating_multiply(block, block - 1)) / 2; }
};

}  // namespace mpeval::nusken_ziegler_paper
