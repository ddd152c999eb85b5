#include "formats/tables/delimited_table.hpp"

#include <algorithm>
#include <utility>

#include "formats/characters.hpp"
#include "formats/tables/table_head.hpp"

namespace mpeval {
namespace {

/// Yields the rows, without the columns that are blank from top to bottom.
class Rows {
 public:
  /// `model` is the header or the first row, and `blank` marks its cells that must stay empty.
  Rows(TextWindow& window, Lines lines, const Sheet& sheet, std::vector<bool> blank, size_t model_line, bool has_header)
      : window_(window),
        lines_(lines),
        file_(sheet.file),
        separator_(sheet.separator),
        blank_(std::move(blank)),
        columns_(sheet.columns),
        model_line_(model_line),
        has_header_(has_header) {}

  bool operator()(Row& row) {
    Line line;
    do {
      if (!lines_.next(line, window_)) return false;
    } while (line.is_comment && is_remark(line, row.cells));
    row.line = line.number;
    Cells& cells = row.cells;
    split_cells(line.text, separator_, cells);
    if (cells.size() == columns_ && columns_ == blank_.size()) return true;
    if (separator_ == '\t' && cells.size() < blank_.size()) {
      Cells loose;
      split_cells(line.text, ' ', loose);
      if (loose.size() == columns_ && count_filled(cells) == cells.size()) return cells = loose, true;
    }
    drop_blanks(row);
    return true;
  }

 private:
  /// A comment, unless it may be a row whose label starts with #.
  bool is_remark(const Line& line, Cells& cells) const {
    if (!has_header_ || !is_digit(byte_at(line.text, 1))) return true;
    split_cells(line.text, separator_, cells);
    if (cells.size() != blank_.size()) return true;
    Place{file_, line.number}.fail(quote(cells[0]) + " may start a comment or be a label; delete the line or quote it");
  }

  void drop_blanks(Row& row) const {
    Cells& cells = row.cells;
    while (cells.size() > blank_.size() && cells.back().empty()) cells.pop_back();
    size_t kept = 0;
    for (size_t i = 0; i < cells.size(); ++i) {
      if (i >= blank_.size() || !blank_[i]) {
        cells[kept++] = cells[i];
      } else if (!cells[i].empty() && !has_header_) {
        Place{file_, model_line_}.fail("cell " + std::to_string(i + 1) + " is empty, unlike that of line " +
                                       std::to_string(row.line));
      }
    }
    cells.resize(kept);
    if (kept == columns_) return;
    Place{file_, row.line}.fail("this row has " + count_of(kept, "cell") + ", but " +
                                (has_header_ ? "the header on line " : "line ") + std::to_string(model_line_) +
                                " has " + std::to_string(columns_));
  }

  TextWindow& window_;
  Lines lines_;
  std::string_view file_;
  char separator_;
  std::vector<bool> blank_;
  size_t columns_;
  size_t model_line_;
  bool has_header_;
};

}  // namespace

std::vector<Row> table_lines(std::string_view text, std::string_view file) {
  std::vector<Row> rows;
  Lines lines(text, file);
  for (Line line; lines.next(line);) {
    if (!line.is_comment) rows.push_back({{line.text}, line.number});
  }
  return rows;
}

Sheet open_delimited_table(TextWindow& window, const NameHints& hints, const ReadContext& context) {
  auto [sheet, lines, model, model_line, is_named, is_numbered] = read_table_head(window, hints, context);
  while (!model.empty() && model.back().empty() && is_named) model.pop_back();
  std::vector<bool> blank;
  for (const std::string_view cell : model) {
    blank.push_back(cell.empty());
    if (!cell.empty() && is_named) sheet.header.emplace_back(cell);
  }
  sheet.columns = count_filled(model);
  sheet.next = Rows(window, lines, sheet, std::move(blank), model_line, is_named || is_numbered);
  // A gap in the first row shows in the second, and should be named before the columns are counted.
  if (Row row; !is_named && sheet.columns < model.size()) {
    const auto ahead = sheet.next;
    if (ahead(row)) ahead(row);
  }
  return std::move(sheet);
}

}  // namespace mpeval
