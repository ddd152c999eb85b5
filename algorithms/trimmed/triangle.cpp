#include "algorithms/trimmed/triangle.hpp"

#include <algorithm>
#include <utility>

#include "algorithms/trimmed/conversions.hpp"
#include "core/phases.hpp"
#include "core/sizes.hpp"

namespace mpeval::trimmed {

BlockMethod choose_method(const Arithmetic& ring, Factor factor, double rows, double columns, double fibres,
                          BlockLimits limits) {
  constexpr double matrices_held = 1.5;  // A whole factor beside one of its blocks.
  MapCost matrix = matrix_map_cost(ring, rows, columns, fibres);
  // Fitted: computing the cells takes as long as making a map of them.
  matrix.seconds += matrix_map_cost(ring, rows, columns, 1).seconds;
  matrix.bytes *= matrices_held;
  if (rows < long_line) return {false, matrix};
  const std::optional<MapCost> fast = conversion_cost(ring, factor, static_cast<size_t>(rows), fibres, limits.threads);
  const auto rank = [&](const MapCost& cost) { return std::pair(std::max(cost.bytes, limits.bytes), cost.seconds); };
  if (fast && rank(*fast) < rank(matrix)) return {true, *fast};
  return {false, matrix};
}

Triangle::Triangle(SharedArithmetic ring, Factor factor, const ElementList& nodes, size_t columns, BlockLimits limits)
    : ring_(std::move(ring)),
      factor_(factor),
      nodes_(nodes),
      columns_(columns),
      rows_(std::min(nodes.size() / ring_->width(), is_upper(factor) ? columns : too_many)),
      limits_(limits) {}

AxisMap Triangle::leading_block(size_t rows, size_t fibres) {
  const size_t width = ring_->width();
  const size_t columns = std::min(rows, columns_);
  const auto first_nodes = [&] { return ElementList(nodes_.data(), nodes_.data() + rows * width); };
  if (choose_method(*ring_, factor_, rows, columns, fibres, limits_).is_conversion) {
    converted_ += fibres;
    matrix_ = ElementList();
    return conversion(ring_, factor_, first_nodes(), columns);
  }
  if (matrix_.empty()) {
    matrix_ = in_phase("factors", [&] { return matrix_of(ring_, factor_, first_nodes(), columns); });
    stride_ = columns;
  }
  ElementList block(rows * columns * width);
  copy_rows(block.data(), columns * width, matrix_.data(), stride_ * width, rows, columns * width);
  return matrix_map(ring_, rows, columns, block.data(), fibres);
}

}  // namespace mpeval::trimmed
