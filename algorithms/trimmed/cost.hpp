#pragma once

#include "algorithms/trimmed/triangle.hpp"
#include "core/algorithm.hpp"

namespace mpeval::trimmed {

/// The faster way to reach x^exponent by squaring, in the Newton basis of so many nodes.
struct Powering {
  /// Whether by converted_power(), and else by newton_power().
  bool is_conversion = false;
  /// The products by x that cost as much.
  double steps = 0;
};

Powering choose_powering(const Arithmetic& ring, double exponent, size_t nodes);

/// The price of both factors along every axis, and the limits within which their blocks keep to it.
struct Passes {
  Estimate estimate;
  Isa isa = Isa::baseline;
  BlockLimits limits{};
};

Passes plan_evaluation_passes(const Shape& shape, const Settings& settings);
Passes plan_interpolation_passes(const RingSpec& ring, const Support& indices, size_t columns,
                                 const Settings& settings);

}  // namespace mpeval::trimmed
