#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "formats/spooled_rows.hpp"
#include "formats/tables/cells.hpp"
#include "formats/text_window.hpp"

namespace mpeval {

struct Row {
  Cells cells;
  size_t line = 0;
};

/// A table or a list, as rows of cells that are not parsed yet. It moves the window that it was opened on.
struct Sheet {
  std::string_view file;
  /// A name for each column, or none.
  std::vector<std::string> header;
  size_t header_line = 0;
  /// 0 if there is neither a header nor a row.
  size_t columns = 0;
  /// The length of a single list such as [1, 2, 3], given as a column, if it may also be one point. Its cells stay
  /// valid.
  size_t flat_length = 0;
  /// As read_cell() takes it; '[' for a list.
  char separator = '[';
  /// Yields the next row, of `columns` cells, or returns false. The cells of the row before become invalid.
  std::function<bool(Row&)> next;
};

/// Lower-case canonical names that the polynomial may use. They tell a header from a title.
using NameHints = std::unordered_set<std::string>;

/// Reads as far as the first row.
Sheet open_sheet(TextWindow& window, const NameHints& hints, const ReadContext& context);

/// Parses these columns of the remaining rows. With none, the result has one column, of zeros.
std::unique_ptr<StoredRows> read_columns(Sheet& sheet, const TextWindow& window, const std::vector<size_t>& columns,
                                         SpoolRoom room, const ReadContext& context);

}  // namespace mpeval
