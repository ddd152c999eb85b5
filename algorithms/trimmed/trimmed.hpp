#pragma once

#include "core/grid_spec.hpp"

namespace mpeval::trimmed {

const GridAlgorithm& on_grids();

/// For points that nearly fill a trimmed grid, as those of low weight do.
Algorithm algorithm();

}  // namespace mpeval::trimmed
