#include "api/grid_points.hpp"

#include <algorithm>
#include <utility>

#include "core/checkpoint.hpp"
#include "engine/point_set.hpp"
#include "formats/place.hpp"

namespace mpeval {

GridSpec grid_spec(const Grid& grid, size_t columns, std::uint64_t memory) {
  const auto& data = Internals::data(grid);
  const Arithmetic& ring = Internals::codec(grid.ring()).arithmetic();
  double bytes = static_cast<double>(grid.size()) * columns * Internals::core(grid.ring()).element_bytes();
  const std::vector<std::uint64_t> degrees = data.indices->degrees();
  for (const double degree : degrees) bytes += (degree + 1) * ring.width() * sizeof(Word);
  if (grid.size() == too_many || bytes > memory) {
    const std::string need = grid.size() == too_many
                                 ? "its points would not fit in any memory"
                                 : "its " + count_of(grid.size(), "point") + " need " + describe_bytes(bytes) +
                                       " of memory, and the limit (Options::memory) is " + describe_bytes(memory);
    throw LimitError("the grid is too large: " + need + "; take fewer nodes or a lower total degree");
  }
  GridSpec spec{data.indices, {}};
  for (size_t v = 0; v < grid.variables(); ++v) {
    const size_t count = degrees[v] + 1;
    std::vector<Word>& nodes = spec.nodes.emplace_back(count * ring.width());
    if (data.nodes) std::copy_n((*data.nodes)[v].begin(), nodes.size(), nodes.begin());
    for (size_t i = 0; i < count && !data.nodes; ++i) {
      checkpoint_at_step(i);
      ring.element_at(&nodes[i * ring.width()], i);
    }
  }
  return spec;
}

Table reorder(Table table, const Grid& grid, RowOrder order) {
  const std::vector<size_t>& positions = Internals::data(grid).positions;
  if (positions.empty()) return table;
  Table result(table.cells, table.cells.width(), table.rows, table.columns);
  std::vector<Word> line(table.columns * table.cells.width());
  for (size_t row = 0; row < table.rows; ++row) {
    checkpoint_at_step(row, line.size());
    table.cells.load(line.data(), (order == RowOrder::of_points ? positions[row] : row) * table.columns, table.columns);
    result.cells.store(line.data(), (order == RowOrder::of_points ? row : positions[row]) * table.columns,
                       table.columns);
  }
  return result;
}

Points Grid::points() const {
  const GridSpec spec = grid_spec(*this, variables(), default_memory());
  Table table(Internals::core(ring()), size(), variables());
  GridPoints(spec).load(table, 0, 0, table.rows);
  return Internals::points(ring(), reorder(std::move(table), *this, RowOrder::of_points), names());
}

}  // namespace mpeval
