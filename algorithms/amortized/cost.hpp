#pragma once

#include "core/algorithm.hpp"

namespace mpeval::amortized {

/// How a job's points are cut into trees, and what that is predicted to cost.
struct Layout {
  /// If it is a refusal, the rest is void.
  Estimate estimate;
  /// Of equal size, to within a point.
  size_t trees = 0;
  std::uint64_t levels = 0;
  /// Whether the trees leave out the last variable.
  bool sliced = false;
};

Layout choose_layout(const Shape& shape, const Settings& settings);

}  // namespace mpeval::amortized
