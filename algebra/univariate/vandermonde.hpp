#pragma once

#include "algebra/univariate/axis_map.hpp"

// One variable's evaluation and interpolation, each by the method predicted to be fastest. A plan refers to its nodes.
namespace mpeval {

/// The methods, of which tests force each. One that does not apply gives way to the matrix.
enum class AxisMethod { fastest, matrix, powers, fourier, additive, geometric, tree };

/// What the choice of a method depends on.
struct AxisJob {
  double fibres = 1;
  /// A method that needs more is taken only if all do.
  double bytes = 1e18;
  AxisMethod method = AxisMethod::fastest;
  /// For a cost: whether the nodes are known to be all the elements of a field, in packed order.
  bool is_whole_field = false;
};

/// From `coefficients` coefficients to the values at the nodes, which may be any and at least one.
MapPlan plan_evaluation(const SharedArithmetic& ring, const ElementList& nodes, size_t coefficients, AxisJob job);

/// The same for the coefficients of these increasing exponents.
MapPlan plan_sparse_evaluation(const SharedArithmetic& ring, const ElementList& nodes,
                               std::vector<std::uint64_t> exponents, AxisJob job);

/// From the values at nodes that differ by units to as many coefficients.
MapPlan plan_interpolation(const SharedArithmetic& ring, const ElementList& nodes, AxisJob job);

/// At least what plan_evaluation() costs, for any so many nodes.
MapCost evaluation_cost(const SharedArithmetic& ring, double nodes, double coefficients, AxisJob job);

/// The same for plan_sparse_evaluation(), with so many exponents up to the degree.
MapCost sparse_evaluation_cost(const SharedArithmetic& ring, double nodes, double exponents, double degree,
                               AxisJob job);

}  // namespace mpeval
