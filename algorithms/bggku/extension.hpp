#pragma once

#include "algebra/multimodular/lifting.hpp"

namespace mpeval::bggku {

/// With m variables, the work is modulo base^m, where base = prime^exponent, and the nodes are 0 to nodes - 1.
struct ExpansionSizes {
  /// The points that are interpolated at once.
  static constexpr size_t lanes = 64;

  multimodular::LiftedValues values;
  double nodes;
  /// At least the number of nodes, so that their differences are units.
  double prime;
  double exponent;
  /// For Algorithm 4: 1 if no coordinate reaches the base at any node.
  size_t order;

  ExpansionSizes(const RingSpec& ring, const multimodular::Extent& extent);
  double base_bits() const { return exponent * std::log2(prime); }
  std::vector<Word> base_to(size_t power) const;
};

/// Algorithm 5, over (Z/r)[z]/(E). A lifted value is a polynomial in z, and is interpolated from its expansions at
/// z = 0, 1, 2, ..., which Algorithm 4 gives at that depth.
multimodular::OwnedStage by_expansions(const multimodular::Box& f, const ExpansionSizes& sizes, std::uint64_t depth,
                                       const multimodular::Context& context);

}  // namespace mpeval::bggku
