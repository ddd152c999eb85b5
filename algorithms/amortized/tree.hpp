#pragma once

#include <memory>

#include "algorithms/amortized/reduction.hpp"

namespace mpeval::amortized {

/// The sizes that descents have met.
struct Sizes {
  /// The terms of all the remainders, and of the largest.
  std::uint64_t remainder_terms = 0;
  std::uint64_t largest_remainder = 0;

  void add(const Sizes& other);
};

/// A heterogeneous basis for some points, for both their halves, and so on. Threads may share it.
class Tree {
 public:
  /// With `levels` levels, or fewer where a single point is left. There must be a point and a level.
  Tree(const SharedArithmetic& field, PointRange points, std::uint64_t levels);

  const PointRange& points() const { return basis_.points(); }

  /// Writes the polynomial's values. Its monomials are numbered by the reducer's dictionary.
  Sizes evaluate(Word* values, const NumberedTerms& polynomial, Reducer& reducer, unsigned threads) const;

 private:
  void evaluate_directly(Word* values, const NumberedTerms& polynomial, const Dictionary& dictionary) const;

  const Arithmetic& field_;
  HeterogeneousBasis basis_;
  std::vector<std::unique_ptr<const Tree>> halves_;
};

}  // namespace mpeval::amortized
