#pragma once

#include <map>

#include "algebra/rings/arithmetic.hpp"
#include "algorithms/amortized/weights.hpp"
#include "core/element_array.hpp"

namespace mpeval::amortized {

/// Consecutive rows of a table of points, which must outlive it.
struct PointRange {
  const Table* table;
  size_t first;
  size_t count;

  std::vector<Word> coordinates(size_t variable) const;
};

/// The monic polynomial in a weight's variables that vanishes on the points and has the least leading monomial. That
/// term comes first, and no coefficient is zero.
WeightedTerms simplest_polynomial(const SharedArithmetic& field, const PointRange& points, const Weight& weight);

/// The monomials that a basis serves: those in up to `together` of these variables, with any exponents.
struct Scope {
  std::vector<size_t> variables;
  size_t together = 0;
};

/// The simplest polynomials of some points, for the owners of all the monomials in a scope.
///
/// There are finitely many. A variable whose factor reaches the degree of the simplest polynomial in the lighter
/// variables does not occur, so all such weights share that member.
class HeterogeneousBasis {
 public:
  HeterogeneousBasis() = default;
  HeterogeneousBasis(const SharedArithmetic& field, const PointRange& points, const Scope& scope);

  size_t size() const { return members_.size(); }
  WeightedTerms member(const Weight& weight) const;

 private:
  /// Adds a weight's member, and those of the weights that begin as it does.
  void add(const SharedArithmetic& field, const PointRange& points, const Scope& scope, const Weight& weight);

  std::map<Weight, WeightedTerms> members_;
};

}  // namespace mpeval::amortized
