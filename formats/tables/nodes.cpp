#include "formats/tables/nodes.hpp"

#include <algorithm>
#include <utility>

#include "formats/characters.hpp"
#include "formats/names.hpp"
#include "formats/npy/npy.hpp"
#include "formats/tables/bracketed_list.hpp"
#include "formats/tables/delimited_table.hpp"
#include "formats/text_window.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

/// One variable's cells, not parsed yet.
struct NodeLine {
  std::string_view label;
  Cells cells;
  char separator;
  Place place;
};

/// Removes "x:", "x =" or "x :=" and returns the name. Empty if there is none.
std::string_view take_label(std::string_view& text) {
  const size_t mark = text.find_first_of(":=");
  const std::string_view label = trim(text.substr(0, mark));
  if (mark == std::string_view::npos || !is_name(label)) return {};
  text.remove_prefix(mark + (text.substr(mark).starts_with(":=") ? 2 : 1));
  return label;
}

NodeLine split_line(std::string_view text, Place place, const ReadContext& context) {
  NodeLine line{take_label(text), {}, '[', place};
  text = trim(text);
  if (is_bracketed_list(text)) {
    std::vector<Row> rows = bracketed_rows(text, place);
    if (rows.size() > 1) place.fail("this line has several lists; give each variable's nodes a line of their own");
    if (!rows.empty()) line.cells = std::move(rows[0].cells);
    return line;
  }
  line.separator = separator_of(text);
  Cells& cells = line.cells;
  split_cells(text, line.separator, cells);
  // A spreadsheet pads short rows, and may have the label in a cell of its own.
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (!line.label.empty() && !cells.empty() && cells[0].empty()) cells.erase(cells.begin());
  if (!line.label.empty() || cells.empty()) return line;
  line.label = take_label(cells[0]);
  if (line.label.empty() && cells.size() > 1 && is_name(cells[0]) && !looks_numeric(cells[0]) &&
      !is_element(cells[0], context) && (looks_numeric(cells[1]) || is_element(cells[1], context))) {
    line.label = std::exchange(cells[0], {});
  }
  cells[0] = trim(cells[0]);
  if (!line.label.empty() && cells[0].empty()) cells.erase(cells.begin());
  return line;
}

/// Whether a line above the nodes is prose. Throws for one that heads columns.
bool is_title(const NodeLine& line, const ReadContext& context) {
  const auto is_node = [&](std::string_view cell) { return looks_numeric(cell) || is_element(cell, context); };
  const auto is_symbol = [](auto cell) { return is_name(cell) && std::ranges::count_if(cell, is_ascii_letter) <= 2; };
  if (std::ranges::any_of(line.cells, is_node) || is_symbol(line.label) || line.separator == '[') return false;
  if (!line.cells.empty() && std::ranges::all_of(line.cells, is_symbol)) {
    line.place.fail("this looks like a header of columns, but nodes take a line per variable, such as 'x: 0, 1, 2'");
  }
  return true;
}

std::vector<NodeLine> split_text(std::string_view text, std::string_view file, const ReadContext& context) {
  const std::vector<Row> rows = table_lines(text, file);
  const auto is_labelled = [](const Row& row) {
    std::string_view rest = row.cells[0];
    return !take_label(rest).empty();
  };
  std::vector<NodeLine> lines;
  // One label may name the whole list, as in nodes = [[0, 1], [2, 3]].
  if (is_bracketed_list(text) && std::ranges::count_if(rows, is_labelled) <= 1) {
    for (Row& row : bracketed_rows(text, {file, 1})) lines.push_back({{}, std::move(row.cells), '[', {file, row.line}});
    if (std::string_view first = rows[0].cells[0]; lines.size() == 1) lines[0].label = take_label(first);
    return lines;
  }
  for (const Row& row : rows) {
    NodeLine line = split_line(row.cells[0], {file, row.line}, context);
    if (lines.empty() && is_title(line, context)) {
      line.place.note(context.on_note, "skipped the title " + quote(trim(row.cells[0])));
    } else {
      lines.push_back(std::move(line));
    }
  }
  return lines;
}

NodeLists read_array(Input& input, const ReadContext& context) {
  const NpyHeader header = read_npy_header(input);
  if (header.shape.empty() || header.shape.size() > 2 || std::ranges::min(header.shape) == 0) {
    input.place().fail("the shape is " + shape_text(header.shape) + "; nodes need a row per variable");
  }
  const ElementArray items = read_npy_items(input, header, context);
  const size_t length = header.shape.back();
  NodeLists lists;
  for (size_t first = 0; first < items.size(); first += length) {
    items.load(lists.nodes.emplace_back(length * items.width()).data(), first, length);
  }
  return lists;
}

}  // namespace

NodeLists read_nodes(Input& input, const ReadContext& context) {
  if (input.is_npy()) return read_array(input, context);
  const std::string text = TextWindow(input, context.memory).take_all();
  const std::vector<NodeLine> lines = split_text(text, input.name(), context);
  if (lines.empty()) input.place().fail("there are no nodes here; give a line of them per variable");
  const size_t width = context.codec.width();
  NodeLists lists;
  for (const auto& [label, cells, separator, place] : lines) {
    if (cells.empty()) place.fail("this line has no nodes");
    if (label.empty() != lines[0].label.empty()) place.fail("either every line of nodes has a label, or none");
    if (!label.empty()) lists.labels.emplace_back(label);
    std::vector<Word>& nodes = lists.nodes.emplace_back(cells.size() * width);
    for (size_t i = 0; i < cells.size(); ++i) read_cell(&nodes[i * width], cells[i], separator, context, place);
  }
  try {
    check_names(lists.labels, context.codec.ring().generator);
  } catch (const InputError& error) {
    input.place().fail(error.what());
  }
  return lists;
}

}  // namespace mpeval
