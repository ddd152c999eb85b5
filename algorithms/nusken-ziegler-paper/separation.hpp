#pragma once

#include <optional>

#include "algebra/univariate/axis_map.hpp"
#include "core/polynomials.hpp"

// Section 2.1 of van der Hoeven and Lecerf. A form *separates* a block if it differs at any two of its points that
// differ in x or in a variable of nonzero degree.
namespace mpeval::nusken_ziegler_paper {

struct Block {
  /// The numbers of its points.
  std::vector<size_t> rows;
  /// A list for each variable.
  std::vector<ElementList> coordinates;
};

/// So many blocks, at most one for each point, with coordinates in a field that extends the points' own. Their sizes
/// differ by at most 1, and points with the same x go to different blocks as far as there are enough.
std::vector<Block> cut_into_blocks(const Arithmetic& field, const Table& points, size_t count);

/// The coefficients of a form x + c_1 y_1 + c_2 y_2 + ... that separates every block. There is one if the field has
/// more elements than there are pairs of points that share a block, and there may be none otherwise.
std::optional<ElementList> separating_form(const Arithmetic& field, const std::vector<Block>& blocks,
                                           const std::vector<std::uint64_t>& degrees);

/// Whether the form is x itself.
bool is_first_coordinate(const Arithmetic& field, const ElementList& form);

/// Makes the form the first coordinate, and changes the polynomials so that they keep their values.
void shear(const SharedArithmetic& field, const ElementList& form, std::vector<Block>& blocks,
           std::vector<Terms>& polynomials, std::uint64_t memory);

}  // namespace mpeval::nusken_ziegler_paper
