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
  const auto store = [&](size_t position, Monomial index) {
    for (size_t v = 0; v < columns(); ++v) std::copy_n(grid_.nodes[v].begin(), width, &point[v * width]);
    for (const auto& [v, number] : index) std::copy_n(&grid_.nodes[v][number * width], width, &point[v * width]);
    table.cells.store(point.data(), (at + position - first) * columns(), columns());
  };
  const bool needs_start = first != 0 && count != 0 && grid_.indices->kind() != Support::Kind::sparse;
  grid_.indices->for_each(needs_start ? indices().at(first) : std::vector<Power>(), first, count, store);
}

}  // namespace mpeval
