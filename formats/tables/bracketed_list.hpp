#pragma once

#include "formats/tables/bracket_scanner.hpp"

namespace mpeval {

/// A row is an innermost bracket, or a part of one between semicolons. Keys, as in {x: 1, y: 2}, make a header,
/// and so does a first row of names.
Sheet open_bracketed_list(TextWindow& window, const ReadContext& context);

/// The rows of such a list, which may differ in length. The text starts at `start`.
std::vector<Row> bracketed_rows(std::string_view text, Place start);

}  // namespace mpeval
