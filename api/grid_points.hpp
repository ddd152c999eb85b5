#pragma once

#include "algebra/grids/index_set.hpp"
#include "api/internals.hpp"
#include "core/grid_spec.hpp"

// What the calls on a Grid share.
namespace mpeval {

/// Throws LimitError, before anything is built, if the nodes and `columns` elements per point would pass `memory`
/// bytes.
GridSpec grid_spec(const Grid& grid, size_t columns, std::uint64_t memory);

enum class RowOrder { of_points, of_indices };

/// The table's rows in that order, from the other.
Table reorder(Table table, const Grid& grid, RowOrder order);

}  // namespace mpeval
