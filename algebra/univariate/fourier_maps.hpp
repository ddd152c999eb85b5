#pragma once

#include <optional>

#include "algebra/univariate/axis_map.hpp"

// Axes whose nodes are a coset of a field's N-th roots of unity, in any order and with or without 0. A whole finite
// field is such an axis. There is no plan for other nodes, or if the field is too large for transforms of that length.
namespace mpeval {

std::optional<MapPlan> plan_fourier_evaluation(const SharedArithmetic& ring, const ElementList& nodes,
                                               size_t coefficients, double fibres);

std::optional<MapPlan> plan_fourier_interpolation(const SharedArithmetic& ring, const ElementList& nodes,
                                                  double fibres);

/// What plan_fourier_evaluation() costs on all the elements of a field.
std::optional<MapCost> whole_field_cost(const Arithmetic& ring, double coefficients, double fibres);

}  // namespace mpeval
