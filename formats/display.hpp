#pragma once

#include <string_view>

#include "formats/place.hpp"

namespace mpeval {

/// Throws InputError for a two-dimensional display, with exponents, indices or fraction bars on lines of their own.
/// Line by line, it would pass for a list of other polynomials.
void refuse_two_dimensions(std::string_view text, Place start);

}  // namespace mpeval
