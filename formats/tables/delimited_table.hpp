#pragma once

#include "formats/tables/sheet.hpp"

namespace mpeval {

/// Finds the separator, the titles and the header of a table with a row a line.
Sheet open_delimited_table(TextWindow& window, const NameHints& hints, const ReadContext& context);

/// The lines of such a table without its comments and empty rows, each as a single cell.
std::vector<Row> table_lines(std::string_view text, std::string_view file);

}  // namespace mpeval
