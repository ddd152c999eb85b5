#pragma once

#include <optional>

#include "algebra/univariate/axis_map.hpp"

namespace mpeval {

/// Evaluation at nodes c, c q, c q^2, ... by one product of polynomials, after Bluestein. There is a plan only for at
/// least three such nodes of a field, none of them 0, and if the field has transforms of that length.
std::optional<MapPlan> plan_geometric_evaluation(const SharedArithmetic& ring, const ElementList& nodes,
                                                 size_t coefficients, double fibres);

}  // namespace mpeval
