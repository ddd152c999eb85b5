#include "core/ring_spec.hpp"

#include <algorithm>
#include <bit>

namespace mpeval {

size_t RingSpec::digit_bits() const {
  const Word top = characteristic.back();
  const bool power_of_two = std::has_single_bit(top) && std::all_of(characteristic.begin(), characteristic.end() - 1,
                                                                    [](Word w) { return w == 0; });
  return 64 * (characteristic.size() - 1) + std::bit_width(top) - (power_of_two ? 1 : 0);
}

size_t RingSpec::word_bytes() const {
  const size_t bits = std::min<size_t>(is_binary() ? degree() : digit_bits(), 64);
  return std::bit_ceil((bits + 7) / 8);
}

}  // namespace mpeval
