#include "formats/delimited_table.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "formats/characters.hpp"
#include "formats/names.hpp"

namespace mpeval {
namespace {

constexpr size_t most_titles = 100;
constexpr size_t voting_rows = 32;

struct Line {
  std::string_view text;
  size_t number = 0;
  bool is_comment = false;
  /// Whether a blank stands for its first cell.
  bool heads_index = false;
};

size_t count_filled(const Cells& cells) { return cells.size() - std::ranges::count(cells, std::string_view()); }

/// Whether a line ends within a quoted cell.
bool ends_in_quotes(std::string_view line) {
  const size_t first = line.find('"');
  if (first == std::string_view::npos || std::ranges::count(line, '"') % 2 == 0) return false;
  return first == 0 || std::string_view(",;\t").find(line[first - 1]) != std::string_view::npos;
}

/// The lines that hold more than blanks and separators.
class Lines {
 public:
  Lines(std::string_view text, std::string_view file) : rest_(text), file_(file) {}
  explicit Lines(const TextWindow& window) : rest_(window.text()), file_(window.file()), is_last_(window.is_last()) {}

  /// Moves the window that these lines are from as far as the next one needs.
  bool next(Line& line, TextWindow& window) {
    while (!next(line)) {
      if (is_last_) return false;
      rest_ = window.extend(rest_.size());
      is_last_ = window.is_last();
    }
    return true;
  }

  /// Stops before a line that the text may show only in part.
  bool next(Line& line) {
    while (take(line)) {
      if (is_digit(byte_at(line.text, 0))) return true;
      const std::string_view content = trim(line.text);
      if (content.find_first_not_of(",;\t\" ") == std::string_view::npos) continue;
      // A spreadsheet's #N/A or ##### stands for a value.
      const std::string_view first = content.substr(0, content.starts_with('#') ? content.find_first_of(",;\t") : 0);
      const bool overflow =
          first.size() >= 3 && first.size() < content.size() && first.find_first_not_of('#') == std::string_view::npos;
      line.is_comment = (content.starts_with('#') && !overflow && !looks_numeric(first.substr(0, first.find(' ')))) ||
                        content.starts_with("//") || content.starts_with("```") || content.starts_with("% ");
      return true;
    }
    return false;
  }

 private:
  bool take(Line& line) {
    std::string_view rest = rest_;
    if (rest.empty()) return false;
    const std::string_view first = take_line(rest);
    std::string_view text = first;
    size_t count = 1;
    for (bool open = ends_in_quotes(first) && !trim(first).starts_with('#'); open; ++count) {
      if (rest.empty() && !is_last_) return false;
      if (rest.empty()) Place{file_, number_ + 1}.fail("a quote is never closed");
      const std::string_view more = take_line(rest);
      text = {text.begin(), more.end()};
      open = std::ranges::count(more, '"') % 2 == 0;
    }
    if (text.size() == rest_.size() && !is_last_) return false;
    line = {text, number_ + 1};
    number_ += count;
    rest_ = rest;
    return true;
  }

  std::string_view rest_;
  std::string_view file_;
  bool is_last_ = true;
  size_t number_ = 0;
};

/// Widens the window until it shows every line that the separator and the header are judged by.
Lines first_lines(TextWindow& window) {
  for (;; window.extend(window.text().size())) {
    Lines lines(window);
    size_t seen = 0;
    for (Line line; seen <= most_titles + voting_rows && lines.next(line);) seen += line.is_comment ? 0 : 1;
    if (seen > most_titles + voting_rows || window.is_last()) return Lines(window);
  }
}

/// Whether a line heads the columns of the next as pandas and R print a table: flush right, with nothing above the
/// index.
bool heads_indexed_row(const Line& line, Lines below) {
  Line row;
  if (!line.text.starts_with(' ') || !below.next(row) || row.is_comment || row.text.starts_with(' ')) return false;
  Cells labels;
  Cells cells;
  split_cells(line.text, ' ', labels);
  split_cells(row.text, ' ', cells);
  const auto is_flush = [&](std::string_view label, std::string_view cell) {
    return label.data() + label.size() - line.text.data() == cell.data() + cell.size() - row.text.data();
  };
  return cells.size() == labels.size() + 1 && std::equal(labels.begin(), labels.end(), cells.begin() + 1, is_flush);
}

/// Tells the lines above the rows apart.
class Judge {
 public:
  Judge(const NameHints& hints, const ReadContext& context) : hints_(hints), context_(context) {}

  bool has_hint(const Cells& cells) const {
    return std::ranges::any_of(cells, [&](std::string_view cell) {
      return is_name(cell) && hints_.contains(lower_case(canonical_name(cell))) && !is_element(cell, context_);
    });
  }

  bool is_data(const Cells& cells) const {
    if (std::ranges::any_of(cells, looks_numeric)) return true;
    return std::ranges::any_of(cells, [&](std::string_view cell) { return is_element(cell, context_); }) &&
           !has_hint(cells);
  }

  /// The separator that most of the first rows have. A line with words loses a tie, since it may be a title.
  char vote(Lines lines) const {
    std::map<char, int> votes;
    char fallback = ' ';
    Cells cells;
    Line line;
    for (size_t rows = 0, seen = 0; rows < voting_rows && seen < most_titles + voting_rows && lines.next(line);) {
      if (line.is_comment) continue;
      ++seen;
      fallback = separator_of(line.text);
      split_cells(line.text, fallback, cells);
      if (!is_data(cells)) continue;
      ++rows;
      const bool plain = std::ranges::all_of(cells, [](auto cell) { return cell.empty() || looks_numeric(cell); });
      if (cells.size() > 1) votes[fallback] += plain ? 3 : 2;
    }
    if (votes.empty()) return fallback;
    char best = ';';
    for (const char candidate : {'\t', ',', '|', ' '}) best = votes[candidate] > votes[best] ? candidate : best;
    return best;
  }

  /// How sure it is that a line above rows of `columns` cells is their header, from 0 for a title to 4.
  int header_rank(const Line& line, char separator, size_t columns, Cells& cells) const {
    std::string_view text = line.text;
    if (line.is_comment) text = text.substr(std::min(text.find_first_not_of("#/% \t"), text.size()));
    if (line.is_comment && separator != ' ' && line.text.starts_with(std::string{'#', separator})) text = line.text;
    const auto fits = [&] { return columns == 0 || cells.size() == columns; };
    split_cells(text, separator, cells);
    if (line.heads_index) cells.emplace(cells.begin());
    const bool delimited = separator != ' ' && count_filled(cells) > 1;
    if (!fits() && !delimited) split_cells(text, separator_of(text), cells);
    const auto is_label = [](std::string_view cell) { return cell.empty() || is_name(cell); };
    const auto is_symbol = [](std::string_view cell) {
      return cell.empty() || (is_name(cell) && std::ranges::count_if(cell, is_ascii_letter) <= 2);
    };
    if (line.is_comment) {
      const auto is_hint = [&](std::string_view cell) { return has_hint({cell}); };
      const size_t hinted = std::ranges::count_if(cells, is_hint);
      return fits() && hinted > 0 && (delimited || 2 * hinted >= cells.size()) ? 2 : 0;
    }
    if (has_hint(cells) && fits()) return 4;
    if (has_hint(cells) && (delimited || std::ranges::all_of(cells, is_symbol))) return 3;
    if (!fits() || (count_filled(cells) == 1 && cells.size() > 1 && !std::ranges::all_of(cells, is_symbol))) return 0;
    if (columns == 0) return std::ranges::all_of(cells, is_label) ? 1 : 0;
    const bool labels = hints_.empty() && std::ranges::all_of(cells, is_label);
    if (delimited && !hints_.empty() && !std::ranges::all_of(cells, is_label)) return mentions_hint(text) ? 1 : 0;
    return delimited || labels || std::ranges::all_of(cells, is_symbol) ? 1 : 0;
  }

 private:
  /// Whether a variable is one of the words, as in "y value". Such a line must not be skipped as a title.
  bool mentions_hint(std::string_view text) const {
    std::string word;
    for (const char c : lower_case(text) + ' ') {
      if (is_ascii_letter(c) || is_digit(c) || !is_ascii(c)) {
        word += c;
      } else if (hints_.contains(std::exchange(word, {}))) {
        return true;
      }
    }
    return false;
  }

  const NameHints& hints_;
  const ReadContext& context_;
};

/// Whether the first row, which holds numbers, is a header. pandas numbers unnamed columns 0, 1, 2, ..., after an
/// empty cell if it writes its index. Without one, that is also a likely first point, and no later row can rule it out.
bool skips_first_row(Lines lines, const Cells& first, const Sheet& sheet, const ReadContext& context) {
  if (context.first_row != FirstRow::automatic) return context.first_row == FirstRow::header;
  const size_t start = first[0].empty() ? 1 : 0;
  for (size_t i = start; i < first.size(); ++i) {
    if (first[i] != std::to_string(i - start)) return false;
  }
  Line line;
  lines.next(line);
  const Place place{sheet.file, line.number};
  const std::string row = quote(trim(line.text));
  Cells second;
  if (lines.next(line) && !line.is_comment) split_cells(line.text, sheet.separator, second);
  if (start == 1 && second.size() == first.size() && !second[0].empty()) {
    place.note(context.on_note, "taking " + row + " as pandas' header, and the first column as its index");
    return true;
  }
  const std::string choice = "; --first-row header or --first-row point settles it";
  const auto is_float = [](std::string_view cell) { return cell.ends_with(".0"); };
  if (first.size() > 1 && second.size() == first.size() && std::ranges::all_of(second, is_float)) {
    place.fail(row + " stands above floats, and so looks like pandas' header" + choice);
  }
  const std::string doubt = "taking " + row + " as a point, though pandas writes such a header" + choice;
  // Most lists in one variable that start with 0 mean it.
  if (first.size() > 1) {
    place.note(context.on_warning, doubt);
  } else if (!second.empty() && second[0] != "1") {
    place.note(context.on_note, doubt);
  }
  return false;
}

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
  const Judge judge(hints, context);
  const std::string_view file = window.file();
  Lines lines = first_lines(window);
  Sheet sheet{.file = file, .separator = judge.vote(lines)};

  std::vector<Line> above;
  Cells model;
  Line line;
  for (size_t titles = 0; titles <= most_titles; titles += line.is_comment ? 0 : 1) {
    Lines ahead = lines;
    model.clear();
    if (!ahead.next(line)) break;
    split_cells(line.text, sheet.separator, model);
    line.heads_index = sheet.separator == ' ' && !line.is_comment && heads_indexed_row(line, ahead);
    if (line.heads_index) model.emplace(model.begin());
    if (!line.is_comment && judge.is_data(model)) break;
    above.push_back(line);
    lines = ahead;
  }
  size_t model_line = line.number;
  if (Cells loose; sheet.separator == '\t' && !model.empty() && count_filled(model) == model.size()) {
    // Numbers may be divided by spaces here and by tabs there.
    split_cells(line.text, ' ', loose);
    if (std::ranges::all_of(loose, looks_numeric)) model = loose;
  }

  int best = 0;
  const size_t columns = model.size();
  for (Cells cells; const Line& candidate : above) {
    const int rank = judge.header_rank(candidate, sheet.separator, columns, cells);
    if (rank == 0 || rank < best) continue;
    best = rank;
    model = cells;
    sheet.header_line = model_line = candidate.number;
  }
  for (const Line& title : above) {
    if (title.is_comment || title.number == sheet.header_line) continue;
    const Place place{file, title.number};
    if (best > 0 && title.number > sheet.header_line) place.fail("the row " + quote(title.text) + " holds no element");
    if (best < 2 && columns == 0) place.fail("there are no points here, and " + quote(title.text) + " is no header");
    place.note(context.on_note, "skipped the title " + quote(trim(title.text)));
  }

  const bool is_numbered = best == 0 && !model.empty() && skips_first_row(lines, model, sheet, context);
  if (Line skipped; is_numbered) lines.next(skipped);

  while (!model.empty() && model.back().empty() && best > 0) model.pop_back();
  std::vector<bool> blank;
  for (const std::string_view cell : model) {
    blank.push_back(cell.empty());
    if (!cell.empty() && best > 0) sheet.header.emplace_back(cell);
  }
  sheet.columns = count_filled(model);
  sheet.next = Rows(window, lines, sheet, std::move(blank), model_line, best > 0 || is_numbered);
  // A gap in the first row shows in the second, and should be named before the columns are counted.
  if (Row row; best == 0 && sheet.columns < model.size()) {
    const auto ahead = sheet.next;
    if (ahead(row)) ahead(row);
  }
  return sheet;
}

}  // namespace mpeval
