#pragma once

#include <memory>

#include "algorithms/amortized/reduction.hpp"

namespace mpeval::amortized {

/// The sizes that descents have met.
struct Sizes {
  /// The terms of all the remainders, and of the largest.
  std::uint64_t remainder_terms = 0;
  std::uint64_t largest_remainder = 0;
  std::uint64_t divisions = 0;

  void add(const Sizes& other);
};

/// A heterogeneous basis for some points, for both their halves, and so on. Threads may share it.
class Tree {
 public:
  /// With `levels` levels, or fewer where a single point is left. There must be a point and a level.
  Tree(const SharedArithmetic& field, PointRange points, const Scope& scope, std::uint64_t levels, unsigned threads);

  const PointRange& points() const { return points_; }
  /// Of all its bases.
  size_t members() const;

  /// Writes the polynomial's values. Its monomials are numbered by the reducer's dictionary.
  Sizes evaluate(Word* values, const NumberedTerms& polynomial, Reducer& reducer, unsigned threads) const;

 private:
  void evaluate_directly(Word* values, const NumberedTerms& polynomial, const Dictionary& dictionary) const;

  const Arithmetic& field_;
  PointRange points_;
  HeterogeneousBasis basis_;
  std::vector<std::unique_ptr<const Tree>> halves_;
};

}  // namespace mpeval::amortized
