#pragma once

#include <cstddef>
#include <cstdint>

namespace mpeval {

using std::size_t;

/// Ring elements are short runs of words; RingSpec gives the layout.
using Word = std::uint64_t;

}  // namespace mpeval
