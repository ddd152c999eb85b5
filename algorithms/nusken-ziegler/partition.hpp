#pragma once

#include <vector>

#include "algebra/rings/arithmetic.hpp"
#include "core/element_array.hpp"
#include "core/large_vector.hpp"

namespace mpeval::nusken_ziegler {

/// The points of each block, round-robin: place i of the order goes to block i mod the number of blocks.
struct Partition {
  LargeVector<std::uint32_t> order;
  /// No two points of a block share their x if there are at least so many blocks.
  size_t most_sharing = 0;
};

/// So many points from `first` on, as they come, where they need no separating.
Partition partition_in_order(size_t points, size_t first = 0);

/// Sorts the points into buckets by their coordinate x, with enough buckets for blocks of about that size. Different
/// x in one bucket only ask for a few more blocks than they need.
Partition partition_by(const Arithmetic& ring, const Table& points, size_t variable, size_t block_size);

/// Points without their repeats, where only the variables of nonzero degree count.
struct DistinctPoints {
  Table points;
  /// The row among those for each given point.
  std::vector<std::uint32_t> rows;

  DistinctPoints(const Table& given, const std::vector<std::uint64_t>& degrees);
};

}  // namespace mpeval::nusken_ziegler
