#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/kernels/tables.hpp"
#include "core/large_vector.hpp"

namespace mpeval {

/// Consecutive rows of a matrix, stored densely on the columns that any of them uses.
struct Panel {
  size_t first_row = 0;
  size_t rows = 0;
  std::vector<std::uint32_t> columns;
  /// Its cells start here, row after row.
  size_t first_cell = 0;

  /// Its part of a product. The matrix has `cell_size` entries per cell.
  template <class Left, class Right>
  Product<Left, Right> product(const Left* cells, size_t cell_size, const Right* b, Right* out, size_t stride,
                               size_t n) const {
    return {rows,   columns.size(),           n,     cells + first_cell * cell_size, b, columns.data(),
            stride, out + first_row * stride, stride};
  }
};

/// Where the entries of a matrix are stored: as one dense panel if it is dense, as a staircase of them if it is
/// triangular, and in at most three cells per entry however sparse it is.
struct Pattern {
  size_t rows = 0;
  size_t columns = 0;
  size_t cells = 0;
  std::vector<Panel> panels;
};

/// A Pattern, with the place in it of each row and entry that it was made from.
struct Placement {
  Pattern pattern;
  std::vector<std::uint32_t> row_places;
  LargeVector<size_t> entry_cells;
};

/// Row i has entries in the distinct columns entry_columns[row_starts[i]] to entry_columns[row_starts[i + 1] - 1].
Placement place_entries(std::span<const size_t> row_starts, std::span<const std::uint32_t> entry_columns,
                        size_t columns);

}  // namespace mpeval
