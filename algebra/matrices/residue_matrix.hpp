#pragma once

#include <optional>

#include "algebra/matrices/matrix.hpp"

namespace mpeval {

/// A matrix whose products are one product of residues per channel of the ring.
std::unique_ptr<const Matrix> residue_matrix(const Arithmetic& ring, Pattern pattern, const Word* cells);

/// Nothing if the ring is too large for channels.
std::optional<MatrixCost> residue_matrix_cost(const Arithmetic& ring, double depth);

/// Eigen's or ours, as products_on_eigen() says.
ResidueProduct residue_product(Isa isa);

/// The time of one multiply-add modulo p within that product.
double residue_product_seconds(Isa isa, Residue p, double depth);

/// An entry as a ResidueProduct takes it.
inline std::int32_t centred(Residue x, Residue p) { return static_cast<std::int32_t>(x > p / 2 ? x - p : x); }

}  // namespace mpeval
