#pragma once

#include <algorithm>
#include <vector>

#include "core/algorithm.hpp"

namespace mpeval::bench {

/// A monomial as an earlier one of its support times a variable.
struct ChainLink {
  size_t parent;
  size_t variable;
};

inline bool share_a_dense_support(const Shape& shape) {
  const Support& first = *shape.supports[0];
  return first.kind() != Support::Kind::sparse &&
         std::ranges::all_of(shape.supports, [&](const auto& support) { return *support == first; });
}

/// A link for each monomial of a dense support, so that a table of them costs one product each. The first monomial is
/// 1, and its link means nothing.
inline std::vector<ChainLink> monomial_chain(const Support& support) {
  MonomialIndex earlier;
  std::vector<ChainLink> chain(support.size());
  support.for_each([&](size_t position, Monomial monomial) {
    earlier.insert(monomial);
    if (monomial.empty()) return;
    std::vector<Power> parent(monomial.begin(), monomial.end());
    if (--parent.back().exponent == 0) parent.pop_back();
    chain[position] = {earlier.find(parent), monomial.back().variable};
  });
  return chain;
}

}  // namespace mpeval::bench
