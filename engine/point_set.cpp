#include "engine/point_set.hpp"

#include <algorithm>

namespace mpeval {

void TablePoints::load(Table& table, size_t at, std::uint64_t first, size_t count) const {
  table.cells.copy(at * columns(), table_.cells, first * columns(), count * columns());
}

const IndexSet& GridPoints::indices() const {
  const std::scoped_lock lock(mutex_);
  return indices_ ? *indices_ : indices_.emplace(*grid_.indices);
}

void GridPoints::load(Table& table, size_t at, std::uint64_t first, size_t count) const {
  const size_t width = table.cells.width();
  std::vector<Word> point(columns() * width);
  const auto store = [&](size_t row, Monomial index) {
    for (size_t v = 0; v < columns(); ++v) std::copy_n(grid_.nodes[v].begin(), width, &point[v * width]);
    for (const auto& [v, number] : index) std::copy_n(&grid_.nodes[v][number * width], width, &point[v * width]);
    table.cells.store(point.data(), (at + row) * columns(), columns());
  };
  if (count == rows()) {
    grid_.indices->for_each(store);
    return;
  }
  const IndexSet& set = indices();
  for (size_t row = 0; row < count; ++row) store(row, set.at(first + row));
}

}  // namespace mpeval
