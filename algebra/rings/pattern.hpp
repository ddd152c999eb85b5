#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "algebra/kernels/tables.hpp"
#include "core/checkpoint.hpp"
#include "core/sizes.hpp"

namespace mpeval {

/// Consecutive rows of a matrix, stored densely on the columns that any of them uses.
struct Panel {
  size_t first_row = 0;
  size_t rows = 0;
  std::vector<std::uint32_t> columns;
  /// Its cells start here, row after row.
  size_t first_cell = 0;

  /// Passes its part of a product to `kernel`, a strip of rows at a time and with a checkpoint before each. The matrix
  /// has `cell_size` entries per cell.
  template <class Kernel, class Left, class Right>
  void multiply(const Kernel& kernel, const Left* cells, size_t cell_size, const Right* b, Right* out, size_t stride,
                size_t n) const {
    // Each strip rearranges b anew, which costs as much as a few rows.
    constexpr size_t least_rows = 512;
    constexpr size_t strip_work = size_t{1} << 28;
    const size_t row_work = columns.size() * n * cell_size * cell_size;
    const size_t strip = rows * row_work <= strip_work
                             ? rows
                             : std::max(strip_work / row_work, ceil_divide(least_rows, cell_size * cell_size));
    for (size_t row = 0; row < rows; row += strip) {
      const size_t count = std::min(strip, rows - row);
      checkpoint(count * row_work);
      kernel(Product<Left, Right>{count, columns.size(), n, cells + (first_cell + row * columns.size()) * cell_size, b,
                                  columns.data(), stride, out + (first_row + row) * stride, stride});
    }
  }
};

/// Where the entries of a matrix are stored: as one dense panel if it is dense, as a staircase of them if it is
/// triangular, and in at most three cells per entry however sparse it is.
struct Pattern {
  size_t rows = 0;
  size_t columns = 0;
  size_t cells = 0;
  std::vector<Panel> panels;

  /// Whether the panels follow one another through all the rows and cells, and stay within the columns.
  bool is_consistent() const {
    size_t row = 0;
    size_t cell = 0;
    for (const Panel& panel : panels) {
      if (panel.first_row != row || panel.first_cell != cell) return false;
      if (!panel.columns.empty() && std::ranges::max(panel.columns) >= columns) return false;
      row += panel.rows;
      cell += panel.rows * panel.columns.size();
    }
    return row == rows && cell == cells;
  }
};

}  // namespace mpeval
