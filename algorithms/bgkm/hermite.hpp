#pragma once

#include "algebra/univariate/axis_map.hpp"

namespace mpeval {

/// Hermite interpolation followed by linear forms, as one matrix. With n nodes, it takes the Hasse derivatives of a
/// polynomial h of degree below M = n `multiplicity` to the forms' values at h. It has a row per form, and column
/// k n + i is for the derivative of order k at node i, as the rows of hasse_matrix() are.
///
/// `moments` has a row per form, with its values at 1, t, ..., t^(M - 1): the powers of x to evaluate h at x, or the
/// identity matrix to get h's coefficients. Throws std::invalid_argument unless the nodes differ by units.
/// It takes about (1.5 forms + 2.5) M^2 operations.
ElementList hermite_weights(const Arithmetic& ring, const ElementList& nodes, size_t multiplicity,
                            const ElementList& moments);

}  // namespace mpeval
