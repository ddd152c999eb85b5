#pragma once

#include <memory>
#include <vector>

#include "core/support.hpp"

namespace mpeval {

/// Points of a product of node lists. A point is named by a monomial, whose exponents are the numbers of its nodes.
struct GridSpec {
  /// Downward closed: with a monomial it has all that divide it. The points come in its order.
  std::shared_ptr<const Support> indices;
  /// For each variable, its nodes end to end: one more than its degree in `indices`.
  std::vector<std::vector<Word>> nodes;
};

}  // namespace mpeval
