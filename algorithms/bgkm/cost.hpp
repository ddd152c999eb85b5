#pragma once

#include "algorithms/bgkm/tower.hpp"

namespace mpeval::bgkm {

struct Choice {
  /// Meaningless if the estimate is a refusal.
  Tower tower;
  Estimate estimate;
};

/// Of those that fit in memory, the one predicted to be fastest.
Choice choose_tower(const Version& version, const Shape& shape, const Settings& settings);

/// How many of `points` points a thread takes at once.
size_t batch_size(const Tower& tower, size_t points, const Settings& settings);

}  // namespace mpeval::bgkm
