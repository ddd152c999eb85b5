#pragma once

#include <optional>

#include "core/stored_rows.hpp"

// The rows by which the planner judges whether listed points lie on a grid.
namespace mpeval {

/// Evenly spread rows, enough to meet each node of a square grid of `count` points several times. The points may be
/// such a sample already.
Table sample_points(const RingSpec& ring, const StoredRows& points, std::uint64_t count);

/// That sample of points on disk, unless they are plainly scattered or it would take much of the memory.
std::optional<Table> sample_if_on_grid(const RingSpec& ring, const StoredRows& points, std::uint64_t memory);

}  // namespace mpeval
