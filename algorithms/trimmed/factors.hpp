#pragma once

#include "algebra/univariate/axis_map.hpp"

// The factors of the nodes' Vandermonde matrix V = L U, through the Newton basis N_j = (x - z_0) ... (x - z_(j-1)).
// Each is a triangle whose leading blocks are the factors for the first nodes.
namespace mpeval::trimmed {

enum class Factor {
  /// U: column e is x^e in the Newton basis.
  upper,
  /// L: column j is the values of N_j.
  lower,
  /// Column j is the coefficients of N_j.
  upper_inverse,
  /// Row j is the weights of a divided difference of order j. The nodes must differ by units.
  lower_inverse,
};

/// The factor's first columns, row after row. lower_inverse has them all.
ElementList matrix_of(const SharedArithmetic& ring, Factor factor, const ElementList& nodes, size_t columns);

inline bool is_upper(Factor factor) { return factor == Factor::upper || factor == Factor::upper_inverse; }

/// Multiplies by x a polynomial that has a Newton coefficient per node, and drops the term that vanishes on them all.
ElementList times_x(const Arithmetic& ring, const ElementList& nodes, const ElementList& newton);

/// x^exponent in the same form.
ElementList newton_power(const Arithmetic& ring, const ElementList& nodes, std::uint64_t exponent);

}  // namespace mpeval::trimmed
