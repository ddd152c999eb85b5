#include "formats/tables/sheet.hpp"

#include <algorithm>

#include "core/progress.hpp"
#include "formats/tables/bracketed_list.hpp"
#include "formats/tables/delimited_table.hpp"

namespace mpeval {

Sheet open_sheet(TextWindow& window, const NameHints& hints, const ReadContext& context) {
  return is_bracketed_list(window) ? open_bracketed_list(window, context)
                                   : open_delimited_table(window, hints, context);
}

std::unique_ptr<StoredRows> read_columns(Sheet& sheet, const TextWindow& window, const std::vector<size_t>& columns,
                                         SpoolRoom room, const ReadContext& context) {
  const size_t width = context.codec.width();
  const size_t kept = std::max<size_t>(columns.size(), 1);
  const size_t block_rows = ceil_divide(chunk_words, kept * width);
  auto rows = std::make_unique<SpooledRows>(context.codec.ring(), kept, room, "the rows of " + std::string(sheet.file));
  std::vector<Word> words(block_rows * kept * width);
  LoopProgress progress;
  size_t filled = 0;
  for (Row row; sheet.next(row);) {
    const Place place{sheet.file, row.line};
    for (size_t i = 0; i < columns.size(); ++i) {
      read_cell(&words[(filled * kept + i) * width], row.cells[columns[i]], sheet.separator, context, place);
    }
    if (++filled < block_rows) continue;
    rows->append(words.data(), std::exchange(filled, 0));
    if (window.share_read() < 1) progress.advance(window.share_read());
  }
  rows->append(words.data(), filled);
  progress.advance(1);
  return rows;
}

}  // namespace mpeval
