#pragma once

#include <span>
#include <vector>

#include "algebra/derivatives/cell_array.hpp"
#include "algebra/univariate/axis_map.hpp"

// The Hasse derivative of order k of f, at x, is the coefficient of z^k in f(x + z). Nothing here divides, so any ring
// and any nodes will do.
namespace mpeval {

/// The order of a derivative in each variable.
using Order = std::vector<size_t>;

/// The orders that are within `degrees` and sum to less than `bound`, which is at least 1, in lexicographic order.
std::vector<Order> derivative_orders(const std::vector<std::uint64_t>& degrees, size_t bound);

/// Entry i is the number of derivative_orders() of the first i variables.
std::vector<double> count_orders(const std::vector<std::uint64_t>& degrees, size_t bound);

/// The place of an order among derivative_orders(), or orders.size() if it is not there.
size_t find_order(const std::vector<Order>& orders, const Order& order);

/// The matrix that takes a polynomial's coefficients to its derivatives of order k < `orders` at the nodes. Row
/// k nodes + i has binomial(j, k) node_i^(j - k) in column j.
ElementList hasse_matrix(const Arithmetic& ring, const ElementList& nodes, size_t coefficients, size_t orders);

/// What a DerivativeTable holds: the derivative_orders(degrees, bound) of `lanes` polynomials.
struct TableShape {
  std::vector<std::uint64_t> degrees;
  size_t bound = 1;
  size_t lanes = 1;
  /// Whether to take the additive Fourier transform wherever it applies, even if another method is faster.
  bool insists_on_transform = false;
};

/// Hasse derivatives on the grid that has the same nodes on every axis. Threads may share it.
///
/// A *cell* is a point of the grid, numbered by its nodes' places with the last variable fastest. Its entries are
/// adjacent in memory: entry k lanes + l is the derivative orders()[k] of polynomial l.
class DerivativeTable {
 public:
  /// `boxes` has the coefficients, last variable fastest, with the lanes as one more axis after it. The table's words
  /// are as narrow as theirs. There is at least one node.
  DerivativeTable(const SharedArithmetic& ring, const ElementArray& boxes, const TableShape& shape,
                  const ElementList& nodes, unsigned threads);

  /// The time to build a table on so many nodes, and the most memory held meanwhile, without the boxes.
  static MapCost cost(const SharedArithmetic& ring, size_t word_bytes, const TableShape& shape, double nodes,
                      unsigned threads);

  const std::vector<Order>& orders() const { return orders_; }
  size_t cells() const { return cells_.cells(); }
  /// Per cell.
  size_t entries() const { return cells_.entries(); }
  size_t bytes() const { return cells_.bytes(); }

  /// As CellArray::read().
  void read(Word* out, std::span<const Word> cells) const { cells_.read(out, cells); }

 private:
  class Builder;

  std::vector<Order> orders_;
  CellArray cells_;
};

}  // namespace mpeval
