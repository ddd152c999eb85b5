#pragma once

#include <algorithm>
#include <cmath>

#include "core/hash.hpp"

// The rows by which estimates judge whether points lie on a grid.
namespace mpeval {

/// Enough rows to meet each node of a square grid several times.
inline size_t grid_sample_size(size_t rows) { return std::min(rows, 256 + static_cast<size_t>(6 * std::sqrt(rows))); }

/// A row from the i-th of `count` equal parts.
inline size_t sampled_row(size_t i, size_t count, size_t rows) {
  return static_cast<size_t>(static_cast<__uint128_t>(i) * rows / count) + scramble(i) % (rows / count);
}

}  // namespace mpeval
