#pragma once

#include <algorithm>

#include "algorithms/amortized/polynomial_matrix.hpp"

namespace mpeval {

/// Describes the module, over a field's K[x], of the rows c with sum_j c_j(x_i) v_ji = 0 for each node x_i.
struct KernelProblem {
  /// They may repeat.
  std::vector<Word> nodes;
  /// The v_ji, with j the row.
  std::vector<Word> values;
  /// One for each j. A row's degree is the largest deg c_j + shift j, and its pivot is the last j that attains it.
  std::vector<std::uint64_t> shifts;
};

struct KernelOptions {
  /// Rows are dropped as soon as their degree passes it, which changes none of the others.
  std::uint64_t most_degree = ~std::uint64_t{0};
  /// So many nodes are taken one by one, in quadratic time. 0 lets the algorithm choose.
  size_t base_nodes = 0;
  /// For shifted_popov_kernel(): the blocks of balance(). 0 lets the algorithm choose.
  size_t blocks = 0;
};

/// Rows whose pivots increase, and whose entries at the pivots are monic.
struct KernelBasis {
  PolynomialMatrix matrix;
  std::vector<std::uint64_t> degrees;
  std::vector<size_t> pivots;
  /// The problem's columns that the matrix holds, in increasing order. Any other is 1 in the row whose pivot it is, and
  /// else 0. Columns with high shifts stay so for most of the nodes.
  std::vector<size_t> columns;

  /// Whether the row has such a 1.
  bool has_implied_pivot(size_t row) const { return !std::ranges::binary_search(columns, pivots[row]); }
};

/// A basis in shifted weak Popov form, by divide and conquer on the nodes, as Giorgi, Jeannerod and Villard compute
/// approximant bases. A run of equal nodes raises each row's degree by at most 1, so no entry's degree passes the
/// number of runs.
KernelBasis weak_popov_kernel(const SharedArithmetic& field, KernelProblem problem, const KernelOptions& options);

}  // namespace mpeval
