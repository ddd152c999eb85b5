#include "api/sources.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "api/arrays.hpp"
#include "formats/characters.hpp"
#include "formats/npy/npy.hpp"
#include "formats/text/display.hpp"
#include "formats/text/expression.hpp"

namespace mpeval {

NameHints hints_from(const std::vector<std::string>& names) {
  NameHints hints;
  for (const std::string& name : names) hints.insert(lower_case(canonical_name(name)));
  return hints;
}

std::vector<size_t> first_numbers(size_t count) {
  std::vector<size_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

PolynomialSource::PolynomialSource(Input input, const std::optional<Ring>& ring, const ReadOptions& options)
    : input_(std::move(input)),
      options_(options),
      declared_{options.variables, "ReadOptions::variables"},
      ring_(open(ring)) {
  check_names(declared_.names, Internals::core(ring_).generator);
}

Ring PolynomialSource::open(const std::optional<Ring>& ring) {
  if (is_npy()) {
    header_ = read_npy_header(input_);
  } else {
    text_ = TextWindow(input_, reading_memory(options_)).take_all();
    heading_ = read_heading(text_, input_.name(), ring ? &Internals::core(*ring) : nullptr, options_);
  }
  if (declared_.names.empty() && !heading_.variables.empty()) {
    declared_ = {heading_.variables, "line " + std::to_string(heading_.variables_line)};
  }
  if (NTL::IsZero(heading_.characteristic) == 0) {
    if (!ring) return Ring::parse(decimal(heading_.characteristic));
    check_characteristic(heading_.characteristic, Internals::codec(*ring), input_.place(heading_.characteristic_line));
  }
  if (!ring) place().fail("this names no finite ring; give one as the argument `ring`, such as 65537");
  return *ring;
}

NameHints PolynomialSource::hints() const {
  NameHints hints = hints_from(declared_.names);
  if (!hints.empty()) return hints;
  // One match is enough to know a header by, so the start of the text will do.
  try {
    Lexer lexer(heading_.polynomials, body_start());
    for (int tokens = 0; tokens < 4096 && !lexer.at(Symbol::end); ++tokens) {
      const Token token = lexer.take();
      if (token.kind != Symbol::name) continue;
      hints.insert(lower_case(canonical_name(token.text)));
      hints.insert(lower_case(token.text.substr(0, 1)));
    }
  } catch (const InputError&) {
    // The bar of a displayed fraction stops the lexer, and has a better message of its own.
    refuse_two_dimensions(heading_.polynomials, body_start());
    throw;
  }
  return hints;
}

Polynomials PolynomialSource::read_array(size_t variables, const std::string& columns) {
  if (axes() != variables && axes() != variables + 1) {
    place().fail("the shape " + shape_text(header_.shape) + " does not fit " + columns +
                 ": there must be an axis for each, after one for the polynomials if they are several");
  }
  return read_npy_polynomials(input_, header_, axes() > variables, read_context(ring_, options_));
}

ParsedPolynomials PolynomialSource::read_text(const Declaration* declared) const {
  ParsedPolynomials parsed = parse_polynomials(heading_.polynomials, body_start(), declared,
                                               read_context(ring_, options_), heading_.separated);
  const auto is_i = [](const std::string& name) { return name == "i" || name == "I"; };
  if (heading_.is_phcpack && declared == nullptr && std::ranges::any_of(parsed.names, is_i)) {
    place().fail(
        "PHCpack's i is the imaginary unit; give a ring that has it, such as GF(7)[i]/(i^2+1), or declare "
        "the variables with ReadOptions::variables");
  }
  return parsed;
}

PointsSource::PointsSource(Input input, const Ring& ring, const NameHints& hints, const ReadOptions& options)
    : input_(std::move(input)), ring_(ring), context_(read_context(ring, options)) {
  if (!input_.is_npy()) {
    sheet_ = open_sheet(window_.emplace(input_, context_.memory), hints, context_);
    return;
  }
  array_ = read_npy_header(input_);
  const std::vector<std::uint64_t>& shape = array_.shape;
  if (shape.empty() || shape.size() > 2 || (shape.size() == 2 && shape[1] == 0)) {
    place().fail("the shape is " + shape_text(shape) + "; points need a row each and a column per variable");
  }
  sheet_.flat_length = shape.size() == 1 ? shape[0] : 0;
  sheet_.columns = shape.size() == 2 ? shape[1] : sheet_.flat_length > 0 ? 1 : 0;
  if (sheet_.columns > 0) check_variable_count(sheet_.columns);
}

void PointsSource::expect(size_t variables) {
  if (variables < 2 || sheet_.flat_length != variables) return;
  sheet_.columns = std::exchange(sheet_.flat_length, 0);
  if (input_.is_npy()) {
    array_.shape = {1, variables};
    return;
  }
  sheet_.next = [next_cell = std::move(sheet_.next)](Row& row) {
    row.cells.clear();
    for (Row cell; next_cell(cell); row.line = cell.line) row.cells.push_back(cell.cells[0]);
    return !row.cells.empty();
  };
}

std::vector<size_t> PointsSource::locate(const Declaration& variables, const std::vector<size_t>& needed) {
  const NameIndex index(header(), true, header_place());
  const auto is_column = [&](const std::string& name) { return index.find(canonical_name(name)).has_value(); };
  if (std::ranges::any_of(variables.names, is_column)) {
    std::vector<std::string> names(needed.size());
    std::ranges::transform(needed, names.begin(), [&](size_t v) { return variables.names[v]; });
    return match_columns(names, header(), header_place());
  }
  expect(variables.names.size());
  if (columns() != 0 && columns() != variables.names.size()) {
    place().fail("the points have " + count_of(columns(), "column") + ", but " + variables.origin + " names " +
                 count_of(variables.names.size(), "variable") + " (" + list_names(variables.names) + ')');
  }
  if (!header().empty()) {
    header_place().note(context_.on_note,
                        "taking the columns " + list_names(header()) + " as " + list_names(variables.names));
  }
  return needed;
}

std::unique_ptr<StoredRows> PointsSource::store(const std::vector<size_t>& columns, SpoolRoom room) {
  if (window_) return read_columns(sheet_, *window_, columns, room, context_);
  array_.shape.resize(2, 1);
  return open_npy_rows(std::move(input_), array_, columns, room, context_.codec);
}

Table PointsSource::read(const std::vector<size_t>& columns) {
  const size_t kept = std::max<size_t>(columns.size(), 1);
  if (!window_) check_npy_memory(static_cast<double>(array_.shape[0]) * kept, context_, place());
  const std::unique_ptr<StoredRows> rows = store(columns, {.most = context_.memory / 2});
  Table table(Internals::core(ring_), rows->rows(), kept);
  rows->load(table, 0, 0, table.rows);
  return table;
}

void check_one_standard_input(const std::filesystem::path& first, const std::filesystem::path& second) {
  if (first == "-" && second == "-") throw InputError("only one file can be '-', standard input");
}

}  // namespace mpeval
