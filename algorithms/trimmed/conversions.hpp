#pragma once

#include <optional>

#include "algorithms/trimmed/factors.hpp"

// The factors as conversions between coefficients, Newton coefficients and values, on a NewtonTree: O(d log^2 d)
// operations and O(d) memory for d nodes.
namespace mpeval::trimmed {

/// No conversion pays with fewer nodes.
inline constexpr size_t long_line = 32;

/// The factor's first `columns` columns, with a row per node. conversion_cost() must say that it is possible.
AxisMap conversion(const SharedArithmetic& ring, Factor factor, ElementList nodes, size_t columns);

/// The time is that of one thread, and the memory that of all. None if the ring is too large for transforms of the
/// length needed.
std::optional<MapCost> conversion_cost(const Arithmetic& ring, Factor factor, size_t nodes, double fibres,
                                       unsigned threads);

/// As newton_power(): the remainder of x^exponent by the nodes' product, converted. conversion_cost() must say that
/// the upper factor is possible, and there are at least two nodes.
ElementList converted_power(const SharedArithmetic& ring, const ElementList& nodes, std::uint64_t exponent);

/// Infinite where it is not possible.
double converted_power_seconds(const Arithmetic& ring, size_t nodes, double exponent);

}  // namespace mpeval::trimmed
