#pragma once

#include "algebra/univariate/axis_map.hpp"
#include "algebra/univariate/subproduct_tree.hpp"

namespace mpeval::trimmed {

/// A pass over a subproduct tree whose root is m. The *fraction* of f is floor(x^size f / m): the start of f / m as a
/// series in 1 / x.
enum class Walk {
  /// Upwards, from Newton coefficients to plain ones.
  from_newton,
  /// Upwards, from numbers c_i to the sum of the c_i m / (x - z_i).
  combine,
  /// Downwards, from the fraction to Newton coefficients.
  to_newton,
  /// Downwards, from the fraction to the values.
  values,
};

/// The levels of a subproduct tree above some equal parts of the nodes, on one lane.
class UpperLevels {
 public:
  /// Both sizes count nodes, and are powers of two. The transform must outlive it.
  UpperLevels(Transform& line, size_t part, size_t size);

  /// Replaces the parts' products by that of all, each below its leading 1.
  void build(Word* tails);
  /// Between the parts' polynomials, end to end, and that of the root.
  void walk(Walk walk, Word* rows);

 private:
  void step(Walk walk, Word* node, size_t length, Spectrum left);

  Transform& line_;
  size_t part_;
  size_t size_;
  size_t levels_;
  Spectra children_;
  Spectra work_;
  Buffer<Word> lower_half_;
};

/// A subproduct tree in linear memory. It keeps at most four levels at the top, and the tree of one part below them,
/// which has a sixteenth of the nodes if they are many. A walk builds each part's tree again, for all its polynomials.
/// Nothing is divided, so any nodes will do in any ring. Each thread has its own.
class NewtonTree {
 public:
  /// Nodes of 0 fill the tree up to this power of two.
  static size_t size_for(size_t nodes);
  /// Of the nodes of a tree of this size, those in one part.
  static size_t part_for(size_t size);

  /// The backend must reach twice the size, and outlive the tree.
  NewtonTree(const TransformBackend& backend, ElementList nodes);

  size_t size() const { return size_; }

  /// On `count` polynomials of size() coefficients, end to end. On the way up, the entries of the added nodes must be
  /// 0. On the way down, they come out as anything.
  void walk(Walk walk, Word* polynomials, size_t count);
  /// Replaces each polynomial by its fraction.
  void divide_by_root(Word* polynomials, size_t count);

 private:
  void build_part(size_t first);
  void walk_part(Walk walk, Word* rows);
  /// Between a part's entries and lanes_, where each lane has a run of them. Leaves are in bit-reversed order there.
  void spread(const Word* rows, bool are_leaves);
  void collect(Word* rows, bool are_leaves) const;

  size_t width_;
  size_t count_;
  size_t size_;
  size_t part_;
  ElementList nodes_;
  Transform line_;
  Transform wide_;
  UpperLevels top_;
  std::optional<Quotient> modulo_root_;
  ElementList root_;

  // The tree of the part that starts at node built_: one in each lane, and four levels above those.
  size_t built_ = ~size_t{0};
  SubproductTree in_lanes_;
  UpperLevels above_lanes_;
  ElementList part_root_;
  Buffer<Word> lanes_;
  std::vector<size_t> bit_reversed_;
};

}  // namespace mpeval::trimmed
