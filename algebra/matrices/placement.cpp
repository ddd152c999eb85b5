#include "algebra/matrices/placement.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/assert.hpp"
#include "core/checkpoint.hpp"

namespace mpeval {

Pattern dense_pattern(size_t rows, size_t columns) {
  Panel panel{0, rows, std::vector<std::uint32_t>(columns), 0};
  std::iota(panel.columns.begin(), panel.columns.end(), 0);
  return {rows, columns, rows * columns, {std::move(panel)}};
}

Placement place_entries(std::span<const size_t> row_starts, std::span<const std::uint32_t> entry_columns,
                        size_t columns) {
  MPEVAL_ASSERT(!row_starts.empty() && row_starts.back() == entry_columns.size());
  const size_t rows = row_starts.size() - 1;
  const auto entries = [&](size_t row) {
    return entry_columns.subspan(row_starts[row], row_starts[row + 1] - row_starts[row]);
  };
  std::vector<size_t> order(rows);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](size_t row) { return entries(row).size(); });

  Placement placement{
      {rows, columns, 0, {}}, std::vector<std::uint32_t>(rows), LargeVector<size_t>(entry_columns.size())};
  Pattern& pattern = placement.pattern;
  constexpr std::uint32_t unused = ~std::uint32_t{0};
  std::vector<std::uint32_t> position(columns, unused);
  for (size_t next = 0; next < rows;) {
    Panel panel{next, 0, {}, pattern.cells};
    const size_t longest = entries(order[next]).size();
    for (; next < rows; ++next) {
      const auto row = entries(order[next]);
      checkpoint(row.size());
      const size_t added = std::ranges::count_if(row, [&](size_t column) { return position[column] == unused; });
      // Random rows over GF(2) are half empty, and must still share a panel.
      if (4 * row.size() < 3 * longest || panel.columns.size() + added > 3 * row.size()) break;
      for (const std::uint32_t column : row) {
        if (std::exchange(position[column], 0) == unused) panel.columns.push_back(column);
      }
    }
    panel.rows = next - panel.first_row;

    std::ranges::sort(panel.columns);
    for (size_t j = 0; j < panel.columns.size(); ++j) position[panel.columns[j]] = j;
    for (size_t place = panel.first_row; place < next; ++place, pattern.cells += panel.columns.size()) {
      const size_t row = order[place];
      checkpoint(entries(row).size());
      placement.row_places[row] = place;
      for (size_t entry = row_starts[row]; entry < row_starts[row + 1]; ++entry) {
        placement.entry_cells[entry] = pattern.cells + position[entry_columns[entry]];
      }
    }
    for (const std::uint32_t column : panel.columns) position[column] = unused;
    pattern.panels.push_back(std::move(panel));
  }
  return placement;
}

}  // namespace mpeval
