#pragma once

#include "algebra/univariate/axis_map.hpp"

// The factors of the nodes' Vandermonde matrix V = L U, through the Newton basis N_j = (x - z_0) ... (x - z_(j-1)).
// Each is a square matrix, row after row, whose leading blocks are the factors for the first nodes.
namespace mpeval::trimmed {

using Factor = ElementList (*)(const SharedArithmetic& ring, const ElementList& nodes);

/// U: column e is x^e in the Newton basis.
ElementList upper(const SharedArithmetic& ring, const ElementList& nodes);
/// L: column j is the values of N_j.
ElementList lower(const SharedArithmetic& ring, const ElementList& nodes);
/// Column j is the coefficients of N_j.
ElementList upper_inverse(const SharedArithmetic& ring, const ElementList& nodes);
/// Row j is the weights of a divided difference of order j. The nodes must differ by units.
ElementList lower_inverse(const SharedArithmetic& ring, const ElementList& nodes);

/// Multiplies by x a polynomial that has a Newton coefficient per node, and drops the term that vanishes on them all.
ElementList times_x(const Arithmetic& ring, const ElementList& nodes, const ElementList& newton);

/// x^exponent in the same form.
ElementList newton_power(const Arithmetic& ring, const ElementList& nodes, std::uint64_t exponent);

}  // namespace mpeval::trimmed
