#pragma once

#include "algebra/rings/channels/channels.hpp"
#include "algebra/rings/matrix.hpp"
#include "core/product_tally.hpp"

namespace mpeval {

/// A matrix whose products are one product of residues per channel. The ring must have channels for its depth.
std::unique_ptr<const Matrix> residue_matrix(const Arithmetic& ring, Pattern pattern, const Word* cells);
MatrixCost residue_matrix_cost(Isa isa, const ChannelCost& channels, double depth);

/// Eigen's or ours, as products_on_eigen() says.
ProductKernel residue_kernel(Isa isa);
ResidueProduct residue_product(Isa isa);
/// The time of one multiply-add modulo p within that product.
double residue_product_seconds(Isa isa, Residue p, double depth);
/// Fitted: packing a row of an operand or of the result costs as much as so many multiply-adds per entry.
inline constexpr double packing_terms = 10;

/// An entry as a ResidueProduct takes it.
inline std::int32_t centred(Residue x, Residue p) { return static_cast<std::int32_t>(x > p / 2 ? x - p : x); }

/// The channels of n elements end to end, centred, after channel c is multiplied by factors[c].
Buffer<std::int32_t> centred_channels(const Arithmetic& ring, const Channels& channels,
                                      const std::vector<Residue>& factors, const Word* elements, size_t n);

}  // namespace mpeval
