#pragma once

#include <cstddef>
#include <cstdint>

namespace mpeval {

using std::size_t;

/// Ring elements are short runs of words; RingSpec gives the layout.
using Word = std::uint64_t;

/// Calls `action` with a zero of the unsigned type of that many bytes.
template <class Action>
void with_unsigned_type(size_t bytes, Action action) {
  if (bytes == 1) return action(std::uint8_t{});
  if (bytes == 2) return action(std::uint16_t{});
  if (bytes == 4) return action(std::uint32_t{});
  action(Word{});
}

}  // namespace mpeval
