#pragma once

#include "algebra/derivatives/derivative_table.hpp"
#include "algebra/multimodular/stage.hpp"

namespace mpeval::multimodular {

/// The sum over k of d_k h^k, for Hasse derivatives d_k and a vector h, by Horner's rule on the tree in which an
/// order's parent has its last nonzero entry one less.
///
/// Arrays are rows of n elements, one per point. Derivative i of derivative_orders() is in row i `stride`.
class TaylorSum {
 public:
  TaylorSum(const std::vector<std::uint64_t>& degrees, size_t bound);

  size_t size() const { return nodes_.size(); }
  /// With h_v in row v of `offsets`. Leaves the sum in the first row of `derivatives`, and spoils the others it uses.
  void evaluate(const Arithmetic& ring, Word* derivatives, size_t stride, const Word* offsets, size_t n) const;
  /// For series h_v(Z) without a constant term, whose coefficient of Z^t is in row t variables + v of `offsets`.
  /// Writes the coefficients below Z^bound to the first rows of `out`, which has room for bound^2 rows.
  void expand(const Arithmetic& ring, Word* out, const Word* derivatives, size_t stride, const Word* offsets,
              size_t n) const;
  /// At least the products that expand() takes per point.
  static double expansion_products(const std::vector<std::uint64_t>& degrees, size_t bound);

 private:
  struct Node {
    size_t parent;
    size_t variable;
    /// The sum of the order.
    size_t level;
  };

  size_t variables_;
  size_t bound_;
  std::vector<Node> nodes_;
};

/// Column i polynomials + j is derivative i of derivative_orders() of polynomial j. The ring is some Z/n.
Box hasse_derivatives(const Box& f, size_t bound, const Context& context);

}  // namespace mpeval::multimodular
