#pragma once

#include "core/algorithm.hpp"

namespace mpeval::amortized {

/// How a job's points are cut into trees, and what that is predicted to cost.
struct Layout {
  /// Why there is none. The rest is then void.
  std::string refusal;
  /// Of equal size, to within a point.
  size_t trees = 0;
  std::uint64_t levels = 0;
  /// Whether the trees leave out the last variable.
  bool sliced = false;

  double basis_seconds = 0;
  /// For one of the polynomials.
  double descent_seconds = 0;
  double bytes = 0;
};

Layout choose_layout(const Shape& shape, const Settings& settings);

}  // namespace mpeval::amortized
