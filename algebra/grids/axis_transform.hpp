#pragma once

#include "algebra/univariate/axis_map.hpp"
#include "core/element_array.hpp"

namespace mpeval {

/// Applies maps[v] along axis v of a box, whose last axis is the fastest: the Kronecker product of the maps, by Yates's
/// method. Several boxes go through at once as a last axis with AxisMap::identity().
///
/// Axes that shrink go first, so no array on the way is longer than both the box and the result. At most two exist at
/// a time beside `box`, and only one if every map is square. Short neighbouring axes share one pass through memory.
ElementArray transform_axes(const ElementArray& box, const std::vector<AxisMap>& maps, unsigned threads);

/// The same, in the box's own memory while the maps are square.
ElementArray transform_axes(ElementArray&& box, const std::vector<AxisMap>& maps, unsigned threads);

/// For maps of these sizes, the number of fibres that transform_axes() gives each.
std::vector<double> fibre_counts(const std::vector<double>& inputs, const std::vector<double>& outputs);

}  // namespace mpeval
