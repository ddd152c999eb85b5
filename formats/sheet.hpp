#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "core/element_array.hpp"
#include "formats/cells.hpp"

namespace mpeval {

struct Row {
  Cells cells;
  size_t line = 0;
};

/// A table or a list, as rows of cells that are not parsed yet. It points into the text.
struct Sheet {
  std::string_view file;
  /// A name for each column, or none.
  std::vector<std::string> header;
  size_t header_line = 0;
  /// 0 if there is neither a header nor a row.
  size_t columns = 0;
  /// Whether it is a single list such as [1, 2, 3], given as a column, which may also be one point.
  bool is_flat = false;
  /// As read_cell() takes it; '[' for a list.
  char separator = '[';
  /// Yields the next row, of `columns` cells, or returns false.
  std::function<bool(Row&)> next;
};

/// Lower-case canonical names that the polynomial may use. They tell a header from a title.
using NameHints = std::unordered_set<std::string>;

/// Reads as far as the first row.
Sheet open_sheet(std::string_view text, std::string_view file, const NameHints& hints, const ReadContext& context);

/// Parses these columns of the remaining rows. With none, the result has one column, of zeros.
Table read_columns(Sheet& sheet, const std::vector<size_t>& columns, const ReadContext& context);

}  // namespace mpeval
