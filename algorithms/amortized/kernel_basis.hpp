#pragma once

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
  /// Only the first row of least degree is wanted. It is the same in every basis.
  bool only_least = false;
  /// So many nodes are taken one by one, in quadratic time. 0 lets the algorithm choose.
  size_t base_nodes = 0;
};

/// Rows whose pivots increase, and whose entries at the pivots are monic.
struct KernelBasis {
  PolynomialMatrix matrix;
  std::vector<std::uint64_t> degrees;
  std::vector<size_t> pivots;
};

/// A basis in shifted weak Popov form, by divide and conquer on the nodes, as Giorgi, Jeannerod and Villard compute
/// approximant bases.
KernelBasis shifted_popov_kernel(const SharedArithmetic& field, const KernelProblem& problem,
                                 const KernelOptions& options = {});

}  // namespace mpeval
