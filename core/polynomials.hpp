#pragma once

#include <memory>
#include <vector>

#include "core/element_array.hpp"
#include "core/support.hpp"

namespace mpeval {

/// One polynomial: a coefficient, possibly zero, for each monomial of its support. Copies share their storage.
struct Terms {
  std::shared_ptr<const Support> support;
  std::shared_ptr<const ElementArray> coefficients;

  Terms(std::shared_ptr<const Support> shared_support, ElementArray array);
  Terms(Support own_support, ElementArray array);

  /// From distinct monomials in any order, and their coefficients end to end. Zero terms are dropped. The support is
  /// a box if they fill most of one, and sparse otherwise.
  static Terms collect(const RingSpec& ring, size_t variables, const MonomialList& monomials, const Word* words);
};

/// One or more polynomials over one ring, in the same variables.
struct Polynomials {
  RingSpec ring;
  std::vector<Terms> members;

  size_t variables() const { return members.front().support->variables(); }
};

}  // namespace mpeval
