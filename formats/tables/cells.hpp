#pragma once

#include <string_view>
#include <vector>

#include "formats/context.hpp"
#include "formats/place.hpp"

namespace mpeval {

using Cells = std::vector<std::string_view>;

/// As trim(), and without the backslash of a line that is wrapped just after the text.
std::string_view trim_wrapped(std::string_view text);

/// The first of ';', tab and ',' that a row has outside quotes and brackets, and else ' '.
char separator_of(std::string_view row);

/// Cuts a row into cells without their blanks and quotes. Quotes and brackets protect a separator. With ' ', any run of
/// blanks divides, except next to a binary operator.
void split_cells(std::string_view row, char separator, Cells& cells);

/// Reads a cell as an element. `separator` is its table's, and tells how a decimal mark may be meant.
void read_cell(Word* out, std::string_view cell, char separator, const ReadContext& context, Place place);

/// Whether a cell is a number, however faulty, or a mark for a missing one. No header or title holds such a cell.
bool looks_numeric(std::string_view cell);

bool is_element(std::string_view cell, const ReadContext& context);

}  // namespace mpeval
