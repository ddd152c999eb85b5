#include <algorithm>
#include <utility>

#include "algebra/grids/boolean_transform.hpp"
#include "algebra/grids/columns.hpp"
#include "algebra/univariate/nodes.hpp"
#include "api/grid_points.hpp"
#include "engine/job.hpp"
#include "formats/names.hpp"

namespace mpeval {
namespace {

void check_ring(const Ring& ring, const Grid& grid, const std::string& what) {
  if (ring == grid.ring()) return;
  throw InputError(what + " over " + ring.name() + ", but the grid is over " + grid.ring().name());
}

/// The polynomials in the grid's variables.
Polynomials aligned(const Polynomial& f, const Grid& grid) {
  check_ring(f.ring(), grid, "the polynomial is");
  const Polynomials& polynomials = Internals::core(f);
  const bool by_name = !f.names().empty() && !grid.names().empty();
  if (by_name ? f.names() == grid.names() : f.variables() == grid.variables()) return polynomials;
  if (!by_name && std::ranges::max(Shape::of(polynomials, 0).degrees()) != 0) {
    throw InputError("the polynomial has " + count_of(f.variables(), "variable") + ", but the grid has " +
                     std::to_string(grid.variables()) + "; name the variables of both");
  }
  const std::vector<size_t> places = by_name ? match_columns(f.names(), grid.names(), {}) : std::vector<size_t>();
  Polynomials renamed{polynomials.ring, {}};
  std::vector<Power> powers;
  for (const Terms& terms : polynomials.members) {
    MonomialList monomials;
    terms.support->for_each([&](size_t /*position*/, Monomial monomial) {
      powers.clear();
      for (const auto& [variable, exponent] : monomial) powers.push_back({places[variable], exponent});
      std::ranges::sort(powers, {}, &Power::variable);
      monomials.push_back(powers);
    });
    const std::vector<Word> words = words_of(*terms.coefficients);
    renamed.members.push_back(Terms::collect(polynomials.ring, grid.variables(), monomials, words.data()));
  }
  return renamed;
}

std::string variable_name(const Grid& grid, size_t v) {
  return grid.names().empty() ? "variable " + std::to_string(v + 1) : grid.names()[v];
}

void check_values(const Values& values, const Grid& grid) {
  check_ring(values.ring(), grid, "the values are");
  if (values.rows() == grid.size()) return;
  throw InputError("the grid has " +
                   (grid.size() == too_many ? "more points than any memory holds" : count_of(grid.size(), "point")) +
                   ", but there are values for " + std::to_string(values.rows()) +
                   "; give a line per point, with a column per polynomial");
}

void check_nodes(const Grid& grid, const GridSpec& spec, const Settings& settings) {
  const ElementCodec& codec = Internals::codec(grid.ring());
  const SharedArithmetic ring = make_arithmetic(codec.ring(), settings.isa);
  for (size_t v = 0; v < spec.nodes.size(); ++v) {
    const auto clash = find_clash(ring, spec.nodes[v]);
    if (!clash) continue;
    std::string first;
    std::string second;
    codec.append(first, &spec.nodes[v][clash->first * ring->width()], Elements::automatic);
    codec.append(second, &spec.nodes[v][clash->second * ring->width()], Elements::automatic);
    std::string message = "nodes " + std::to_string(clash->first + 1) + " and " + std::to_string(clash->second + 1);
    message += " of " + variable_name(grid, v) + " are ";
    message +=
        first == second ? "both " + first : first.append(" and ").append(second) + ", whose difference is no unit";
    throw InputError(message + " in " + grid.ring().name() + "; interpolation needs nodes that differ by units");
  }
}

void check_sets(const Grid& sets, const Options& options) {
  const Arithmetic& ring = Internals::codec(sets.ring()).arithmetic();
  const GridSpec spec = grid_spec(sets, 1, resolve(options).memory);
  for (size_t v = 0; v < spec.nodes.size(); ++v) {
    for (size_t i = 0; i < spec.nodes[v].size() / ring.width(); ++i) {
      if (i < 2 && ring.index_of(&spec.nodes[v][i * ring.width()]) == i) continue;
      throw InputError("the nodes of " + variable_name(sets, v) + " must be 0, 1 for the points to be sets");
    }
  }
}

Table in_index_order(const Values& values, const Grid& grid) {
  return reorder(copy_of(Internals::core(values)), grid, RowOrder::of_indices);
}

}  // namespace

Values evaluate(const Polynomial& polynomial, const Grid& grid, const Options& options) {
  const Polynomials polynomials = aligned(polynomial, grid);
  Request request = make_request(options);
  const GridSpec spec = grid_spec(grid, polynomial.size(), request.settings.memory);
  const GridPoints points(spec);
  Job job(polynomials, points, std::move(request));
  job.prepare(polynomials);
  auto [values, statistics] = job.run(polynomials, points);
  return Internals::values(grid.ring(), reorder(std::move(values), grid, RowOrder::of_points), std::move(statistics));
}

Polynomial interpolate(const Values& values, const Grid& grid, const Options& options, Statistics* statistics) {
  check_values(values, grid);
  const Request request = make_request(options);
  const GridSpec spec = grid_spec(grid, values.columns(), request.settings.memory);
  check_nodes(grid, spec, request.settings);
  std::optional<Table> reordered;
  if (!Internals::data(grid).positions.empty()) reordered = in_index_order(values, grid);
  Statistics made;
  Polynomials polynomials = interpolate_on_grid(Internals::core(grid.ring()),
                                                reordered ? *reordered : Internals::core(values), spec, request, made);
  if (statistics != nullptr) *statistics = std::move(made);
  return Internals::polynomial(grid.ring(), std::move(polynomials), grid.names());
}

Values zeta_transform(const Values& values, const Grid& sets, const Options& options) {
  check_values(values, sets);
  check_sets(sets, options);
  Polynomials polynomials =
      polynomials_of(Internals::core(sets.ring()), Internals::data(sets).indices, in_index_order(values, sets));
  return evaluate(Internals::polynomial(sets.ring(), std::move(polynomials)), sets, options);
}

Values moebius_transform(const Values& values, const Grid& sets, const Options& options) {
  check_values(values, sets);
  check_sets(sets, options);
  Statistics statistics;
  Table coefficients = side_by_side(Internals::core(interpolate(values, sets, options, &statistics)));
  return Internals::values(sets.ring(), reorder(std::move(coefficients), sets, RowOrder::of_points),
                           std::move(statistics));
}

void boolean_transform(std::span<std::uint64_t> bits, size_t variables, const Options& options) {
  if (variables >= 64 || bits.size() != ceil_divide(std::uint64_t{1} << variables, 64)) {
    throw InputError("a table of 2^" + std::to_string(variables) + " bits does not take " +
                     count_of(bits.size(), "word"));
  }
  transform_bits(bits.data(), variables, resolve(options).threads);
}

}  // namespace mpeval
