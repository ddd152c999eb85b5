#pragma once

#include <functional>
#include <string_view>

#include "core/algorithm.hpp"

namespace mpeval {

/// With `points`, what an algorithm can prepare from the points is not counted in its time.
enum class Reuse { none, points };

/// Gives an estimate that passes the memory limit its refusal.
void apply_memory_limit(Estimate& estimate, const Settings& settings);

/// The algorithm's own estimate, with the values added to its memory and the memory limit applied.
Estimate estimate_within_limit(const Algorithm& algorithm, const Shape& shape, const Settings& settings,
                               Reuse reuse = Reuse::none);

/// By those estimates. Null if none applies.
const Algorithm* fastest(const Shape& shape, const Settings& settings, Reuse reuse = Reuse::none);

/// The algorithm of that name, or for "auto" the one predicted to be fastest within the memory limit.
/// Throws InputError for an unknown name, and LimitError if the algorithm does not apply or fit.
const Algorithm& plan(std::string_view name, const Shape& shape, const Settings& settings, Reuse reuse = Reuse::none);

/// The same two by other estimates, to which the limit has been applied.
using Estimator = std::function<Estimate(const Algorithm&)>;
const Algorithm* fastest(const Estimator& estimate_of);
const Algorithm& plan(std::string_view name, const Estimator& estimate_of);

}  // namespace mpeval
