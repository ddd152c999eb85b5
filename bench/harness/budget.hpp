#pragma once

#include <string_view>

#include "core/algorithm.hpp"

namespace mpeval::bench {

/// Small enough for a laptop, and the same everywhere so that algorithms make the same choices.
inline constexpr std::uint64_t memory_limit = std::uint64_t{4} << 30;

/// How long one configuration may take, going by its estimate.
struct Budget {
  std::string_view name;
  /// Points are cut until a call takes about this long, and shorter calls are repeated to fill it.
  double target_seconds;
  /// A configuration whose smallest fair call takes longer is skipped.
  double limit_seconds;

  /// A count is made once where a time is taken for every seed, and on slower kernels.
  double counting_limit_seconds() const { return 4 * limit_seconds; }
};

/// "smoke", "quick" or "full". Throws InputError for any other name.
Budget find_budget(std::string_view name);

/// Halves the points towards the target, but not to where padding or set-up would raise the cost of a point by more
/// than a tenth: times are compared per point, so a batch that is too small would be unfair.
size_t affordable_points(const Algorithm& algorithm, Shape shape, const Settings& settings, const Budget& budget);

}  // namespace mpeval::bench
