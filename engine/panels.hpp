#pragma once

#include "core/algorithm.hpp"

namespace mpeval {

/// Whether a list has polynomials so unlike that panels, which keep those apart, may gain time even with memory to
/// spare.
bool has_unlike_polynomials(const Shape& shape);

/// The rewrite for polynomials whose preparation would pass the memory limit: the algorithm prepares and evaluates a
/// panel of their terms at a time, the largest that fits, and each call does so anew. It must prepare from polynomials.
Plan plan_in_panels(const Algorithm& algorithm, const Shape& shape, const Settings& settings);

}  // namespace mpeval
