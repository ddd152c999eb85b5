#pragma once

#include "formats/tables/table_lines.hpp"

namespace mpeval {

/// What the first lines of a delimited table show.
struct TableHead {
  /// Its file, separator and header line are set.
  Sheet sheet;
  /// From the first row on.
  Lines rows;
  /// The cells of the header, or else of the first row, and their line.
  Cells model;
  size_t model_line;
  /// Whether there is a header of names, or one of numbers such as pandas writes.
  bool is_named;
  bool is_numbered;
};

/// Finds the separator, and tells titles, the header and the first row apart.
TableHead read_table_head(TextWindow& window, const NameHints& hints, const ReadContext& context);

inline size_t count_filled(const Cells& cells) { return cells.size() - std::ranges::count(cells, std::string_view()); }

}  // namespace mpeval
