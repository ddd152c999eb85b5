#include "formats/tables/table_head.hpp"

#include <map>
#include <utility>

#include "formats/names.hpp"

namespace mpeval {
namespace {

constexpr size_t most_titles = 100;
constexpr size_t voting_rows = 32;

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
    if (std::ranges::any_of(cells, indexes_z)) return false;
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

/// Whether a line has a cell per column, and none with words, as when the generator goes by an unknown name.
bool may_be_row(const Line& line, char separator, size_t columns) {
  Cells cells;
  split_cells(line.text, separator, cells);
  const auto has_word = [](std::string_view cell) {
    return std::ranges::count_if(cell, is_ascii_letter) > 2 && cell.find_first_of("+*^") == std::string_view::npos;
  };
  return count_filled(cells) == columns && std::ranges::none_of(cells, has_word);
}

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
  const std::string choice = "; FirstRow::header or FirstRow::point settles it";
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

}  // namespace

TableHead read_table_head(TextWindow& window, const NameHints& hints, const ReadContext& context) {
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
    const Place place{file, title.number};
    if (title.is_comment && title.number == sheet.header_line) {
      place.note(context.on_note, "taking the comment " + quote(trim(title.text)) + " as the header");
    }
    if (title.is_comment || title.number == sheet.header_line) continue;
    if (best > 0 && title.number > sheet.header_line) place.fail("the row " + quote(title.text) + " holds no element");
    if (best < 2 && columns == 0) place.fail("there are no points here, and " + quote(title.text) + " is no header");
    if (best == 0 && may_be_row(title, sheet.separator, columns)) {
      place.note(context.on_warning, "skipped " + quote(trim(title.text)) + " as a title, though it is shaped like " +
                                         "a row; # before it settles it");
    } else {
      place.note(context.on_note, "skipped the title " + quote(trim(title.text)));
    }
  }

  const bool is_numbered = best == 0 && !model.empty() && skips_first_row(lines, model, sheet, context);
  if (Line skipped; is_numbered) lines.next(skipped);
  return {std::move(sheet), lines, std::move(model), model_line, best > 0, is_numbered};
}

}  // namespace mpeval
