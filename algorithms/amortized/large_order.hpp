#pragma once

#include <vector>

#include "algebra/rings/arithmetic.hpp"

namespace mpeval {

/// An element of a field whose multiplicative order is at least `order`, so that its first so many powers are distinct
/// nodes in geometric progression. It takes O(order log order) products and factors no number (van der Hoeven and
/// Lecerf, "Faster multi-point evaluation over any field", Appendix A).
/// Throws LimitError unless the field has more than `order` elements; extend_field() gives one that has.
std::vector<Word> element_of_large_order(const Arithmetic& field, std::uint64_t order);

}  // namespace mpeval
