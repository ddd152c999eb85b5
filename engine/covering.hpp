#pragma once

#include "core/algorithm.hpp"

// The rewrite of listed points for an algorithm that takes grids: evaluate on a grid around them, and look them up.
// A variable's nodes are its distinct coordinates, the most frequent first, so that points of low weight lie in a
// trimmed grid.
namespace mpeval {

/// Judges by a sample of the shape's coordinates, or without them by the worst case, and refuses points that would fill
/// too little of their grid. What it prepares takes any points: those whose grid is too large are covered a half at a
/// time.
Plan plan_on_covering(const Algorithm& algorithm, const Shape& shape, const Settings& settings);

}  // namespace mpeval
