#pragma once

#include "core/algorithm.hpp"

namespace mpeval {

/// How an algorithm takes points that are not in memory.
struct Batching {
  /// The points of a batch. It is all of them if the algorithm needs that, or if they are few.
  size_t rows = 0;
  /// The threads that each take a batch at a time. If there is one, the algorithm shares each batch among all.
  unsigned workers = 1;
  /// The number of points to prepare for.
  size_t tuned_points = 0;
  /// Of the whole job, with the points and values that are held at once, and the memory limit applied.
  Estimate estimate;
};

/// Batches that cost the algorithm no speed, or smaller ones if the memory limit asks for that. The shape's coordinates
/// may be a sample.
Batching choose_batching(const Algorithm& algorithm, const Shape& shape, const Settings& settings);

}  // namespace mpeval
