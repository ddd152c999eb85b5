#pragma once

#include <vector>

#include "core/monomial.hpp"

namespace mpeval::amortized {

/// A weight on some variables y_1, ..., y_k. It orders their monomials by weighted degree, and then by the exponents of
/// y_k, ..., y_2.
struct Weight {
  /// By increasing weight, and equal weights by number.
  std::vector<size_t> variables;
  /// Powers of two, scaled so that the first is 1.
  std::vector<std::uint64_t> factors;

  size_t size() const { return variables.size(); }
  /// Whether scaling by a power of two can make the factors' product 1, as it can for each owner.
  bool is_admissible() const;
  /// Of a monomial in the y_i.
  std::uint64_t degree(const std::uint32_t* exponents) const;
  /// Entry d counts the monomials of degree at most d, saturating.
  std::vector<std::uint64_t> monomial_counts(std::uint64_t most_degree) const;

  bool operator<(const Weight& other) const {
    return variables != other.variables ? variables < other.variables : factors < other.factors;
  }
};

/// Among the weights on a monomial's variables whose product is 1, the one that gives it the least degree.
struct Owner {
  Weight weight;
  /// That degree, before scaling.
  double degree;
};

/// Ties go to the lexicographically least weights. The monomial is not 1, and its exponents are below 2^32.
Owner find_owner(Monomial monomial);

/// Terms in the variables of a weight.
struct WeightedTerms {
  /// Those of y_1, ..., y_k for each term.
  std::vector<std::uint32_t> exponents;
  std::vector<Word> coefficients;
};

}  // namespace mpeval::amortized
