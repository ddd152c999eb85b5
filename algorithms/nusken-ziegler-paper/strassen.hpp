#pragma once

#include "algebra/univariate/axis_map.hpp"

namespace mpeval::nusken_ziegler_paper {

struct DenseMatrix {
  size_t rows;
  size_t columns;
  /// Row after row.
  ElementList cells;
};

/// The levels of recursion that a product of these sides takes, of those that are wanted. It ends when a side is 1.
size_t strassen_levels(std::uint64_t wanted, size_t rows, size_t inner, size_t columns);

/// a b, by so many levels of Strassen's recursion above the ring's own product. An odd side is padded with zeros.
/// The phase `products` gets the multiply-adds of the ring's products, and `sums` the recursion's additions.
DenseMatrix strassen_product(const Arithmetic& ring, const DenseMatrix& a, const DenseMatrix& b, size_t levels);

}  // namespace mpeval::nusken_ziegler_paper
