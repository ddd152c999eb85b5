#pragma once

#include "algebra/univariate/quotient.hpp"

namespace mpeval {

/// In each lane, the products of the x - x_i over runs of 1, 2, 4, ... of that lane's points, kept as spectra.
///
/// A level with c nodes is stored node after node, and the children of node j are j and j + c of the level below.
/// So all left children are one array and all right children another, and a level is a few long calls.
class SubproductTree {
 public:
  /// For `size` points per lane, a power of two. The transform has wide_lanes lanes and must outlive the tree.
  SubproductTree(Transform& transform, size_t size);

  /// From `size` rows of points.
  void build(const Word* points);
  /// The product m of all the x - x_i, below its leading 1.
  const Word* root() const { return root_.data(); }
  /// What build() has computed, which trees on several threads may share. One that has adopted it has no root(), and
  /// must not build().
  const Spectra& kept() const { return children_; }
  void adopt(const Spectra& kept) { children_ = kept; }

  /// Replaces a polynomial of `size` coefficients by its values. `modulo_root` must hold root().
  void evaluate(Word* rows, Quotient& modulo_root);
  /// The same, from what Quotient::divide() makes of the polynomial.
  void descend(Word* rows);
  /// Writes m'(x_i), the product of the differences between x_i and the other points.
  void derivative_values(Word* out, Quotient& modulo_root);
  /// Replaces numbers c_i by the sum of the c_i m / (x - x_i). With c_i = y_i / m'(x_i), that interpolates.
  void combine(Word* rows);
  /// Replaces numbers c_i by the sum of each c_i times the x - x_j of the points before it, where points are in the
  /// order of their bit-reversed numbers.
  void from_newton_basis(Word* rows);
  /// Finds those c_i, from what Quotient::divide() makes of their sum.
  void to_newton_basis(Word* rows);

 private:
  struct Level {
    /// Of the parents.
    size_t length;
    size_t count;
    /// The children's factors, `size` rows on each side.
    Spectrum left;
    Spectrum right;
  };
  Level level(size_t index);
  /// Where a pass keeps the rows above so many levels: in `ends` at the leaves and the root, and else internal.
  Target between(Word* ends, size_t done);

  Transform& transform_;
  size_t size_;
  size_t levels_;
  Buffer<Word> root_;
  Spectra children_;
  Spectra work_;
};

}  // namespace mpeval
