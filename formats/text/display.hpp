#pragma once

#include <string_view>

#include "formats/place.hpp"

namespace mpeval {

/// Throws InputError for a two-dimensional display, with exponents, indices or fraction bars on lines of their own.
/// Line by line, it would pass for a list of other polynomials.
void refuse_two_dimensions(std::string_view text, Place start);

/// Throws InputError for a square bracket without commas in which a blank may divide entries, as in the rows
/// [x + y   x*y] and [x -y] of Sage, OSCAR and MATLAB.
void refuse_matrix_rows(std::string_view text, Place start);

}  // namespace mpeval
