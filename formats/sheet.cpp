#include "formats/sheet.hpp"

#include <algorithm>

#include "formats/bracketed_list.hpp"
#include "formats/delimited_table.hpp"

namespace mpeval {

Sheet open_sheet(std::string_view text, std::string_view file, const NameHints& hints, const ReadContext& context) {
  return is_bracketed_list(text) ? open_bracketed_list(text, file, context)
                                 : open_delimited_table(text, file, hints, context);
}

Table read_columns(Sheet& sheet, const std::vector<size_t>& columns, const ReadContext& context) {
  const RingSpec& ring = context.codec.ring();
  const size_t width = context.codec.width();
  const size_t kept = std::max<size_t>(columns.size(), 1);
  const size_t block_rows = ceil_divide(1 << 15, kept * width);
  // The number of rows is known only at the end, so they gather in narrowed blocks.
  std::vector<ElementArray> blocks;
  std::vector<Word> words(block_rows * kept * width);
  size_t rows = 0;
  size_t filled = 0;
  for (Row row; sheet.next(row);) {
    const Place place{sheet.file, row.line};
    for (size_t i = 0; i < columns.size(); ++i) {
      read_cell(&words[(filled * kept + i) * width], row.cells[columns[i]], sheet.separator, context, place);
    }
    ++rows;
    if (++filled < block_rows) continue;
    blocks.push_back(ElementArray::from_words(ring, words.data(), filled * kept));
    filled = 0;
    if (blocks.size() * blocks[0].bytes() > context.memory / 2) {
      place.refuse("these points are too many for the memory limit of " + describe_bytes(context.memory));
    }
  }

  Table table(ring, rows, kept);
  table.cells.store(words.data(), (rows - filled) * kept, filled * kept);
  for (; !blocks.empty(); blocks.pop_back()) {
    blocks.back().load(words.data(), 0, block_rows * kept);
    table.cells.store(words.data(), (blocks.size() - 1) * block_rows * kept, block_rows * kept);
  }
  return table;
}

}  // namespace mpeval
