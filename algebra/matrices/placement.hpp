#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/rings/pattern.hpp"
#include "core/large_vector.hpp"

namespace mpeval {

/// A Pattern, with the place in it of each row and entry that it was made from.
struct Placement {
  Pattern pattern;
  std::vector<std::uint32_t> row_places;
  LargeVector<size_t> entry_cells;
};

/// One panel with all the cells, row after row.
Pattern dense_pattern(size_t rows, size_t columns);

/// Row i has entries in the distinct columns entry_columns[row_starts[i]] to entry_columns[row_starts[i + 1] - 1].
Placement place_entries(std::span<const size_t> row_starts, std::span<const std::uint32_t> entry_columns,
                        size_t columns);

}  // namespace mpeval
