#include "api/sources.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "api/arrays.hpp"
#include "formats/characters.hpp"
#include "formats/expression.hpp"
#include "formats/msolve.hpp"
#include "formats/npy.hpp"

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
    : input_(std::move(input)), options_(options), declared_{options.variables, "--vars"}, ring_(open(ring)) {
  check_names(declared_.names, Internals::core(ring_).generator);
}

Ring PolynomialSource::open(const std::optional<Ring>& ring) {
  std::optional<MsolveFile> msolve;
  if (is_npy()) {
    header_ = read_npy_header(input_);
  } else {
    body_ = text_ = input_.read_text(default_memory());
    msolve = read_msolve_heading(text_, input_.name(), ring ? &Internals::core(*ring) : nullptr);
  }
  if (msolve) {
    body_ = msolve->polynomials;
    is_msolve_ = true;
    if (declared_.names.empty()) declared_ = {msolve->variables, "line 1"};
    if (NTL::IsZero(msolve->characteristic) == 0) {
      if (!ring) return Ring::parse(decimal(msolve->characteristic));
      check_characteristic(msolve->characteristic, Internals::codec(*ring), input_.place(2));
    }
  }
  if (!ring) place().fail("this names no finite ring; give one with --ring, such as --ring 65537");
  return *ring;
}

NameHints PolynomialSource::hints() const {
  NameHints hints = hints_from(declared_.names);
  if (!hints.empty()) return hints;
  // One match is enough to know a header by, so the start of the text will do.
  Lexer lexer(body_, body_start());
  for (int tokens = 0; tokens < 4096 && !lexer.at(Symbol::end); ++tokens) {
    const Token token = lexer.take();
    if (token.kind != Symbol::name) continue;
    hints.insert(lower_case(canonical_name(token.text)));
    hints.insert(lower_case(token.text.substr(0, 1)));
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
  return parse_polynomials(body_, body_start(), declared, read_context(ring_, options_), is_msolve_);
}

PointsSource::PointsSource(Input input, const Ring& ring, const NameHints& hints, const ReadOptions& options)
    : input_(std::move(input)), ring_(ring), context_(read_context(ring, options)) {
  if (!input_.is_npy()) {
    text_ = input_.read_text(context_.memory);
    sheet_ = open_sheet(text_, input_.name(), hints, context_);
    return;
  }
  array_ = read_npy_header(input_);
  const std::vector<std::uint64_t>& shape = array_.shape;
  if (shape.empty() || shape.size() > 2 || (shape.size() == 2 && shape[1] == 0)) {
    place().fail("the shape is " + shape_text(shape) + "; points need a row each and a column per variable");
  }
  sheet_.is_flat = shape.size() == 1 && shape[0] > 0;
  sheet_.columns = shape.size() == 2 ? shape[1] : sheet_.is_flat ? 1 : 0;
  if (sheet_.columns > 0) check_variable_count(sheet_.columns);
}

void PointsSource::expect(size_t variables) {
  if (!sheet_.is_flat || variables < 2 || flat_) return;
  Table table = read({0});
  if (table.rows == variables) std::swap(table.rows, table.columns);
  sheet_.columns = table.columns;
  flat_ = std::move(table);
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

Table PointsSource::read(const std::vector<size_t>& columns) {
  if (sheet_.columns == 0 && !sheet_.next) return {Internals::core(ring_), 0, std::max<size_t>(columns.size(), 1)};
  if (!flat_ && !input_.is_npy()) return read_columns(sheet_, columns, context_);
  Table table;
  if (flat_) {
    table = std::move(*flat_);
  } else {
    table.cells = read_npy_items(input_, array_, context_);
    table.rows = array_.shape[0];
    table.columns = sheet_.columns;
  }
  if (columns == first_numbers(table.columns)) return table;
  return select_columns(ring_, table, columns);
}

}  // namespace mpeval
