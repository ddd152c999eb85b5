#pragma once

#include "algebra/matrices/matrix.hpp"

namespace mpeval {

/// Whether the ring is BitSlices or a BinaryExtension.
bool is_binary(const Arithmetic& ring);

/// A matrix over such a ring. Over BitSlices its cells must be 0 or 1, and a product's n a multiple of the granule.
/// Extensions multiply bytes up to 256 elements, and words without carries beyond.
std::unique_ptr<const Matrix> binary_matrix(const Arithmetic& ring, Pattern pattern, const Word* cells);

MatrixCost binary_matrix_cost(const Arithmetic& ring);

}  // namespace mpeval
