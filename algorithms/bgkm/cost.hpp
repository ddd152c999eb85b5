#pragma once

#include "algorithms/bgkm/tower.hpp"

namespace mpeval::bgkm {

struct Choice {
  /// Meaningless if the estimate is a refusal.
  Tower tower;
  Estimate estimate;
};

/// Of those that fit in memory, the one with the least grid for a published form, and else the one predicted to be
/// fastest.
Choice choose_tower(const Version& version, const Shape& shape, const Settings& settings);

/// Of how many of `points` points the curves are merged together: all, unless that would pass the tower's
/// merging_bytes. At least 1.
size_t group_size(const Tower& tower, size_t points);

/// How many of `points` points of a level a thread takes at once.
size_t batch_size(const Tower& tower, size_t level, size_t points, const Settings& settings);

}  // namespace mpeval::bgkm
