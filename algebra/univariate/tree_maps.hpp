#pragma once

#include <optional>

#include "algebra/univariate/axis_map.hpp"

// Long axes with any nodes, on subproduct trees. The lanes are fibres if there are enough, and else blocks of nodes.
// There is no plan if the ring is too large for transforms of the length needed.
namespace mpeval {

/// The nodes are read only when the map is made, and `count` is their number. Smaller trees are taken to fit `bytes`.
std::optional<MapPlan> plan_tree_evaluation(const SharedArithmetic& ring, const ElementList& nodes, double count,
                                            double coefficients, double fibres, double bytes);

/// The nodes must differ by units.
std::optional<MapPlan> plan_tree_interpolation(const SharedArithmetic& ring, const ElementList& nodes, double fibres,
                                               double bytes);

/// For each node, the product of its differences from the others, unless that is predicted to take over `seconds`.
std::optional<ElementList> tree_differences(const SharedArithmetic& ring, const ElementList& nodes, double seconds);

}  // namespace mpeval
