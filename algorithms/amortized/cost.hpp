#pragma once

#include "algorithms/amortized/basis.hpp"
#include "core/algorithm.hpp"

namespace mpeval::amortized {

/// How a job's points are cut into trees, and what that is predicted to cost.
struct Layout {
  /// If it is a refusal, the rest is void.
  Estimate estimate;
  /// Of equal size, to within a point.
  size_t trees = 0;
  std::uint64_t levels = 0;
  Scope scope;
  /// Those that occur and are not in the scope.
  size_t sliced_variables = 0;
};

Layout choose_layout(const Shape& shape, const Settings& settings);

}  // namespace mpeval::amortized
