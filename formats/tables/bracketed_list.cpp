#include "formats/tables/bracketed_list.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "formats/characters.hpp"
#include "formats/names.hpp"

namespace mpeval {
namespace {

/// Cuts "x: 1", "x = 1" or "x -> 1" down to its value, and returns the key. Empty if there is none.
std::string_view take_key(std::string_view& cell) {
  const size_t mark = std::min(cell.find_first_of(":="), cell.find("->"));
  if (mark == std::string_view::npos) return {};
  const auto unquoted = [](std::string_view text) {
    text = trim(text);
    while (text.starts_with('"') || text.starts_with('\'')) text.remove_prefix(1);
    while (text.ends_with('"') || text.ends_with('\'')) text.remove_suffix(1);
    return text;
  };
  const std::string_view key = unquoted(cell.substr(0, mark));
  if (!key.empty()) cell = unquoted(cell.substr(std::min(cell.find_first_not_of("=>", mark + 1), cell.size())));
  return key;
}

/// Whether a row is a projective point such as (0 : 0 : 1), and no key with its value.
bool is_projective(std::string_view row, const ReadContext& context) {
  Cells cells;
  split_cells(row, ',', cells);
  if (cells.size() > 1 || row.starts_with('"') || row.starts_with('\'')) return false;
  split_cells(row, ':', cells);
  return cells.size() > 2 || (cells.size() == 2 && (!is_name(cells[0]) || is_element(cells[0], context)));
}

void split_row(std::string_view row, Cells& cells, bool projective = false) {
  split_cells(row, projective ? ':' : ',', cells);
  if (projective) return;
  if (cells.size() > 1 && cells.back().empty()) return cells.pop_back();
  if (std::string_view first = cells[0]; cells.size() == 1 && take_key(first).empty()) split_cells(row, ' ', cells);
}

struct TakenRow {
  std::string text;
  Place place;
};

/// Yields rows of equal length, with their cells in the order of the first row's keys.
class Rows {
 public:
  /// `taken` holds the rows that the scanner has yielded.
  Rows(BracketScanner scanner, std::vector<TakenRow> taken, const Sheet& sheet, bool projective)
      : scanner_(std::move(scanner)), taken_(std::move(taken)), columns_(sheet.columns), projective_(projective) {
    for (const std::string& key : sheet.header) keys_.try_emplace(key, keys_.size());
    if (keys_.size() < sheet.header.size()) Place{sheet.file, sheet.header_line}.fail("a point has the same key twice");
  }

  bool operator()(Row& row) {
    const bool is_taken = replayed_ < taken_.size();
    const std::optional<std::string_view> text = is_taken ? std::string_view(taken_[replayed_].text) : scanner_.next();
    if (!text) return false;
    const Place place = is_taken ? taken_[replayed_++].place : scanner_.place();
    row.line = place.line;
    split_row(*text, keys_.empty() ? row.cells : keyed_, projective_);
    if (const size_t size = (keys_.empty() ? row.cells : keyed_).size(); size != columns_) {
      place.fail("the point " + quote(*text) + " has " + count_of(size, "coordinate") + ", but the first has " +
                 std::to_string(columns_));
    }
    if (keys_.empty()) return true;
    row.cells.assign(columns_, {});
    for (std::string_view cell : keyed_) {
      const auto found = keys_.find(std::string(take_key(cell)));
      if (found == keys_.end() || row.cells[found->second].data() != nullptr) {
        place.fail("the point " + quote(*text) + " has other keys than the first");
      }
      row.cells[found->second] = cell;
    }
    return true;
  }

 private:
  BracketScanner scanner_;
  std::vector<TakenRow> taken_;
  size_t replayed_ = 0;
  size_t columns_;
  bool projective_;
  std::unordered_map<std::string, size_t> keys_;
  Cells keyed_;
};

/// Yields each cell of a flat list as a row.
class FlatRows {
 public:
  /// `first` is the list, or its first piece.
  FlatRows(BracketScanner scanner, TakenRow first) : scanner_(std::move(scanner)), first_(std::move(first)) {}

  bool operator()(Row& row) {
    while (taken_ == cells_.size()) {
      if (!take_piece()) return false;
    }
    row.cells.assign(1, cells_[taken_++]);
    row.line = line_;
    return true;
  }

 private:
  bool take_piece() {
    const char separator = scanner_.piece_separator();
    const std::optional<std::string_view> piece = line_ == 0 ? std::string_view(first_.text) : scanner_.next();
    if (!piece) return false;
    line_ = line_ == 0 ? first_.place.line : scanner_.place().line;
    taken_ = 0;
    separator == 0 ? split_row(*piece, cells_) : split_cells(*piece, separator, cells_);
    if (separator == ',' && cells_.back().empty()) cells_.pop_back();
    return true;
  }

  BracketScanner scanner_;
  TakenRow first_;
  Cells cells_;
  size_t taken_ = 0;
  size_t line_ = 0;
};

}  // namespace

std::vector<Row> bracketed_rows(std::string_view text, Place start) {
  std::vector<Row> rows;
  BracketScanner scanner(text, start.file, start.line);
  while (const std::optional<std::string_view> row = scanner.next()) {
    rows.push_back({{}, scanner.place().line});
    split_row(*row, rows.back().cells);
  }
  return rows;
}

Sheet open_bracketed_list(TextWindow& window, const ReadContext& context) {
  Sheet sheet{.file = window.file()};
  BracketScanner scanner(window);
  std::vector<TakenRow> taken;
  taken.reserve(2);
  const auto take = [&] {
    const std::optional<std::string_view> row = scanner.next();
    if (row) taken.push_back({std::string(*row), scanner.place()});
    return row.has_value();
  };
  Cells first;
  const bool is_whole = take() && scanner.piece_separator() == 0;
  const bool projective = is_whole && !scanner.in_braces() && is_projective(taken[0].text, context);
  if (is_whole) split_row(taken[0].text, first, projective);
  sheet.header_line = scanner.place().line;
  const bool has_keys = std::ranges::all_of(first, [](std::string_view cell) { return !take_key(cell).empty(); });
  if (scanner.piece_separator() != 0 || (!has_keys && !projective && scanner.is_outermost() && !take())) {
    sheet.columns = 1;
    sheet.flat_length = first.size();
    sheet.next = FlatRows(std::move(scanner), std::move(taken[0]));
    return sheet;
  }
  for (std::string_view cell : first) {
    if (has_keys) sheet.header.emplace_back(take_key(cell));
  }
  sheet.columns = first.size();
  sheet.next = Rows(std::move(scanner), taken, sheet, projective);
  const auto is_heading = [&](auto cell) {
    return is_name(cell) && !looks_numeric(cell) && !is_element(cell, context);
  };
  if (Row heading; std::ranges::all_of(first, is_heading) && sheet.next(heading)) {
    sheet.header.assign(first.begin(), first.end());
  }
  return sheet;
}

}  // namespace mpeval
