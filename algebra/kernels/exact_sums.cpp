#include "algebra/kernels/exact_sums.hpp"

#include <algorithm>
#include <bit>

namespace mpeval {

FloatingPlan floating_plan(Residue p, size_t depth) {
  // Reducing more often than this would cost more than the next wider plan.
  const size_t wanted = std::clamp<size_t>(depth, 1, 32);
  const Word half = p / 2;
  if (const Word terms = (Word{1} << 22) / (half * half); terms >= wanted) return {true, 0, terms};
  if (const Word terms = (Word{1} << 52) / (half * half); terms >= wanted) return {false, 0, terms};
  const unsigned shift = (std::bit_width(p - 1) + 1) / 2;
  return {false, shift, (Word{1} << 52) / (half << (shift - 1))};
}

}  // namespace mpeval
