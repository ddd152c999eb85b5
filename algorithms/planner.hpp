#pragma once

#include <string_view>

#include "core/algorithm.hpp"

namespace mpeval {

/// With `points`, what an algorithm can prepare from the points is not counted in its time.
enum class Reuse { none, points };

/// The algorithm's own estimate, with the values added to its memory and the memory limit applied.
Estimate estimate_within_limit(const Algorithm& algorithm, const Shape& shape, const Settings& settings,
                               Reuse reuse = Reuse::none);

/// By those estimates. Null if none applies.
const Algorithm* fastest(const Shape& shape, const Settings& settings, Reuse reuse = Reuse::none);

/// The algorithm of that name, or for "auto" the one predicted to be fastest within the memory limit.
/// Throws InputError for an unknown name, and LimitError if the algorithm does not apply or fit.
const Algorithm& plan(std::string_view name, const Shape& shape, const Settings& settings, Reuse reuse = Reuse::none);

}  // namespace mpeval
