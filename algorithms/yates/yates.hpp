#pragma once

#include "core/grid_spec.hpp"

namespace mpeval::yates {

const GridAlgorithm& on_grids();

/// For points that nearly fill a grid.
Algorithm algorithm();

}  // namespace mpeval::yates
