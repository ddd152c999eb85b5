#pragma once

#include <optional>

#include "algebra/univariate/axis_map.hpp"

// The additive Fourier transform, after Cantor, "On arithmetical algorithms over finite fields", in the basis of Lin,
// Chung and Han. It evaluates d coefficients on all of GF(p^b) with p - 1 products per node and digit of d in base p.
namespace mpeval {

/// Whether the ring is a GF(p^b) with p < 64 and b > 1, and there are more than p coefficients. With fewer, the
/// transform would be Horner's rule.
bool has_additive_transform(const Arithmetic& ring, double coefficients);

/// There is a plan only where that holds, and the nodes are the whole field in packed order.
std::optional<MapPlan> plan_additive_evaluation(const SharedArithmetic& ring, const ElementList& nodes,
                                                size_t coefficients, double fibres);

/// What that plan costs.
std::optional<MapCost> additive_cost(const Arithmetic& ring, double coefficients, double fibres);

}  // namespace mpeval
