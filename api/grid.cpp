#include <algorithm>
#include <utility>

#include "api/arrays.hpp"
#include "api/grid_points.hpp"
#include "api/sources.hpp"
#include "core/checkpoint.hpp"
#include "formats/tables/nodes.hpp"

namespace mpeval {
namespace {

Grid product_of(const Ring& ring, std::vector<std::vector<Word>> nodes, std::vector<std::string> names = {}) {
  check_variable_count(nodes.size());
  std::vector<std::uint64_t> degrees;
  for (const std::vector<Word>& list : nodes) {
    if (list.empty()) throw InputError("variable " + std::to_string(degrees.size() + 1) + " has no nodes");
    degrees.push_back(list.size() / Internals::core(ring).width() - 1);
  }
  return Internals::grid({ring, std::make_shared<Support>(Support::box(degrees)),
                          std::make_shared<std::vector<std::vector<Word>>>(std::move(nodes)), std::move(names)});
}

Grid read_grid(Input input, const Ring& ring, const Declaration& declared, const ReadOptions& options) {
  check_names(declared.names, Internals::core(ring).generator);
  auto [nodes, labels] = read_nodes(input, read_context(ring, options));
  if (declared.names.empty()) return product_of(ring, std::move(nodes), std::move(labels));
  if (declared.names.size() != nodes.size()) {
    input.place().fail("there are nodes for " + count_of(nodes.size(), "variable") + ", but " + declared.origin +
                       " names " + std::to_string(declared.names.size()) + " (" + list_names(declared.names) + ')');
  }
  std::vector<std::vector<Word>> ordered;
  for (const size_t line :
       labels.empty() ? first_numbers(nodes.size()) : match_columns(declared.names, labels, input.place())) {
    ordered.push_back(std::move(nodes[line]));
  }
  return product_of(ring, std::move(ordered), declared.names);
}

std::string index_text(Monomial index, size_t variables) {
  std::vector<std::string> numbers(variables, "0");
  for (const auto& [variable, exponent] : index) numbers[variable] = std::to_string(exponent);
  return '(' + list_names(numbers) + ')';
}

/// The grid with these of its indices, in this order.
Grid with_indices(const Grid& grid, const MonomialList& indices) {
  auto data = Internals::data(grid);
  std::vector<size_t> order = first_numbers(indices.size());
  std::ranges::sort(order, [&](size_t a, size_t b) {
    checkpoint_at_step(a);
    return precedes(indices[a], indices[b]);
  });
  MonomialList sorted;
  data.positions.resize(order.size());
  for (const size_t row : order) {
    data.positions[row] = sorted.size();
    sorted.push_back(indices[row]);
  }
  if (std::ranges::is_sorted(order)) data.positions.clear();
  Support support = Support::sparse(grid.variables(), std::move(sorted));
  if (box_size(support.degrees()) == support.size()) support = Support::box(support.degrees());
  data.indices = std::make_shared<Support>(std::move(support));
  return Internals::grid(std::move(data));
}

void check_downward_closed(const MonomialIndex& set, size_t variables) {
  std::vector<Power> lower;
  for (size_t i = 0; i < set.size(); ++i) {
    const Monomial index = set.monomials()[i];
    for (size_t k = 0; k < index.size(); ++k) {
      lower.assign(index.begin(), index.end());
      if (--lower[k].exponent == 0) lower.erase(lower.begin() + k);
      if (set.find(lower) != MonomialIndex::absent) continue;
      throw InputError("the indices are not downward closed: they have " + index_text(index, variables) + " but not " +
                       index_text(lower, variables));
    }
  }
}

/// The polynomials in the grid's variables if it has names or a number of them, and else in their own.
Polynomial read_for_grid(PolynomialSource& f, const std::optional<Grid>& grid, const std::string& nodes_file,
                         const ReadOptions& options) {
  Declaration declared = f.declared();
  if (declared.names.empty() && grid) declared = {grid->names(), "the labels of " + nodes_file, {nodes_file}};
  if (f.is_npy()) {
    const size_t count = grid ? grid->variables() : declared.names.empty() ? f.axes() : declared.names.size();
    check_variable_count(count);
    return Internals::polynomial(f.ring(), f.read_array(count, "a grid in " + count_of(count, "variable")),
                                 declared.names);
  }
  const ParsedPolynomials parsed = f.read_text(declared.names.empty() ? nullptr : &declared);
  const std::vector<size_t> order = declared.names.empty() ? parsed.used : first_numbers(declared.names.size());
  const std::vector<std::string> names = parsed.names_of(order);
  if (grid && !names.empty() && names.size() != grid->variables()) {
    f.place().fail("the text has " + count_of(names.size(), "variable") + " (" + list_names(names) + "), but " +
                   nodes_file + " has nodes for " + std::to_string(grid->variables()) +
                   "; give a line of nodes per variable, and name them all with labels or ReadOptions::variables");
  }
  if (declared.names.empty() && names.size() > 1) {
    f.place().note(options.on_note, "the variables are " + list_names(names) + ", in this order");
  }
  return Internals::polynomial(f.ring(), parsed.arrange(Internals::core(f.ring()), order), names);
}

}  // namespace

Grid Internals::grid(Grid::Data data) { return Grid(std::make_shared<const Grid::Data>(std::move(data))); }

Grid::Grid(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Grid Grid::parse(const Ring& ring, std::string_view text, const ReadOptions& options) {
  return read_grid(Input::from_bytes("<text>", text), ring, {options.variables, "ReadOptions::variables"}, options);
}

Grid Grid::read(const Ring& ring, const std::filesystem::path& file, const ReadOptions& options) {
  return read_grid(Input::open(file), ring, {options.variables, "ReadOptions::variables"}, options);
}

Grid Grid::from_arrays(const Ring& ring, const std::vector<std::vector<std::uint64_t>>& nodes, size_t words) {
  std::vector<std::vector<Word>> lists;
  lists.reserve(nodes.size());
  for (const std::vector<std::uint64_t>& integers : nodes)
    lists.push_back(words_of(unpack_array(ring, integers, words)));
  return product_of(ring, std::move(lists));
}

Grid Grid::all(const Ring& ring, size_t variables) {
  check_variable_count(variables);
  const std::uint64_t degree = Internals::codec(ring).arithmetic().size() - 1;
  return Internals::grid({ring, std::make_shared<Support>(Support::box(std::vector(variables, degree)))});
}

Grid Grid::with_names(std::vector<std::string> names) const {
  check_names_for(ring(), names, variables());
  Data data = *data_;
  data.names = std::move(names);
  return Internals::grid(std::move(data));
}

Grid Grid::trimmed(std::uint64_t total_degree) const {
  const Support& indices = *data_->indices;
  if (total_degree >= indices.total_degree()) return *this;
  if (indices.kind() != Support::Kind::sparse && data_->positions.empty()) {
    return Internals::grid(
        {ring(), std::make_shared<Support>(Support::trimmed(indices.degrees(), total_degree)), data_->nodes, names()});
  }
  const IndexSet set(indices);
  MonomialList kept;
  for (size_t row = 0; row < size(); ++row) {
    const std::vector<Power> index = set.at(data_->positions.empty() ? row : data_->positions[row]);
    if (mpeval::total_degree(index) <= total_degree) kept.push_back(index);
  }
  return with_indices(*this, kept);
}

Grid Grid::restricted(std::span<const std::uint64_t> indices) const {
  if (indices.empty() || indices.size() % variables() != 0) {
    throw InputError("there are " + count_of(indices.size(), "number") + " for indices in " +
                     count_of(variables(), "variable"));
  }
  const Support& own = *data_->indices;
  const std::optional<IndexSet> listed(own.kind() == Support::Kind::sparse ? std::optional<IndexSet>(own)
                                                                           : std::nullopt);
  const std::vector<std::uint64_t> degrees = own.degrees();
  const auto is_within = [&](const Power& power) { return power.exponent <= degrees[power.variable]; };
  MonomialIndex set;
  std::vector<Power> index;
  for (size_t row = 0; row < indices.size() / variables(); ++row) {
    index.clear();
    for (size_t v = 0; v < variables(); ++v) {
      if (const std::uint64_t number = indices[row * variables() + v]; number != 0) index.push_back({v, number});
    }
    if (!std::ranges::all_of(index, is_within) || total_degree(index) > own.total_degree() ||
        (listed && listed->position(index) == IndexSet::absent)) {
      throw InputError("the grid has no point with the index " + index_text(index, variables()));
    }
    if (set.insert(index) != row) throw InputError("the index " + index_text(index, variables()) + " comes twice");
  }
  check_downward_closed(set, variables());
  return with_indices(*this, set.monomials());
}

const Ring& Grid::ring() const { return data_->ring; }
size_t Grid::variables() const { return data_->indices->variables(); }
const std::vector<std::string>& Grid::names() const { return data_->names; }
std::uint64_t Grid::size() const { return data_->indices->size(); }

GridProblem read_grid_problem(const std::optional<Ring>& ring, const std::filesystem::path& polynomial_file,
                              const std::optional<std::filesystem::path>& nodes_file, const ReadOptions& options) {
  check_one_standard_input(polynomial_file, nodes_file.value_or(""));
  PolynomialSource f(Input::open(polynomial_file), ring, options);
  std::optional<Grid> grid;
  if (nodes_file) grid = read_grid(Input::open(*nodes_file), f.ring(), f.declared(), options);
  const Polynomial polynomial = read_for_grid(f, grid, nodes_file.value_or("").string(), options);
  if (!grid) grid = Grid::all(f.ring(), polynomial.variables());
  return {polynomial, polynomial.names().empty() ? *grid : grid->with_names(polynomial.names())};
}

}  // namespace mpeval
