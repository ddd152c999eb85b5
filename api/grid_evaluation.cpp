#include <algorithm>
#include <utility>

#include "algebra/grids/boolean_transform.hpp"
#include "algebra/grids/columns.hpp"
#include "algebra/univariate/nodes.hpp"
#include "algorithms/trimmed/trimmed.hpp"
#include "algorithms/yates/yates.hpp"
#include "api/grid_points.hpp"
#include "engine/catalog.hpp"
#include "engine/meter.hpp"
#include "engine/planner.hpp"
#include "formats/names.hpp"

namespace mpeval {
namespace {

bool is_for_grids(const std::string& name) {
  return name == "auto" || name == yates::on_grids().name || name == trimmed::on_grids().name;
}

/// The algorithm of that name, or for "auto" the faster one within the memory limit.
template <class GridEstimator>
const GridAlgorithm& choose(const std::string& name, const Support& indices, const Settings& settings,
                            GridEstimator estimate_of) {
  const GridAlgorithm* best = nullptr;
  double best_seconds = 0;
  std::string refusals;
  for (const GridAlgorithm* algorithm : {&yates::on_grids(), &trimmed::on_grids()}) {
    Estimate estimate = estimate_of(*algorithm);
    apply_memory_limit(estimate, settings);
    if (!estimate.refusal.empty()) {
      if (name != "auto" && name != algorithm->name) continue;
      refusals +=
          (refusals.empty() ? "" : "; ") + std::string(algorithm->name) + " cannot do this job: " + estimate.refusal;
    } else if (name == algorithm->name ||
               (name == "auto" && !algorithm->trims && indices.kind() == Support::Kind::box)) {
      return *algorithm;
    } else if (best == nullptr || estimate.seconds < best_seconds) {
      best = algorithm;
      best_seconds = estimate.seconds;
    }
  }
  if (name == "auto" && best != nullptr) return *best;
  throw LimitError(refusals +
                   (best != nullptr ? "; Options::algorithm = \"" + std::string(best->name) + "\" can" : ""));
}

/// Times and counts run(details).
template <class Run>
Table measure(const GridAlgorithm& algorithm, const Settings& settings, Statistics& statistics, Run run) {
  statistics = {std::string(algorithm.name), std::string(isa_name(settings.isa)), settings.threads};
  const Meter meter;
  Table table = run(statistics.details);
  statistics.evaluate_seconds = meter.seconds();
  statistics.operations = meter.operations();
  return table;
}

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

/// The values are in the order of the points.
void verify_on_grid(const Polynomials& polynomials, const Grid& grid, const GridSpec& spec, const Table& values,
                    Verify how, const Settings& settings) {
  if (how == Verify::none) return;
  const IndexSet indices(*spec.indices);
  const std::vector<size_t>& positions = Internals::data(grid).positions;
  const auto load = [&](Word* out, size_t row) {
    load_point(out, spec, polynomials.ring.width(), indices.at(positions.empty() ? row : positions[row]));
  };
  verify_values(grid.ring(), polynomials, load, values, how, settings);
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
  const Settings settings = resolve(options);
  if (!is_for_grids(options.algorithm)) {
    find_algorithm(options.algorithm);
    grid_spec(grid, grid.variables() + polynomial.size(), settings.memory);
    return evaluate(Internals::polynomial(grid.ring(), polynomials), grid.points(), options);
  }
  const GridSpec spec = grid_spec(grid, polynomial.size(), settings.memory);
  const GridAlgorithm& algorithm = choose(options.algorithm, *spec.indices, settings, [&](const GridAlgorithm& entry) {
    return entry.estimate(Shape::of(polynomials, 0), *spec.indices, settings);
  });
  Statistics statistics;
  Table values = measure(algorithm, settings, statistics, [&](Details& details) {
    return reorder(algorithm.evaluate(polynomials, spec, settings, details), grid, RowOrder::of_points);
  });
  verify_on_grid(polynomials, grid, spec, values, options.verify, settings);
  return Internals::values(grid.ring(), std::move(values), std::move(statistics));
}

Polynomial interpolate(const Values& values, const Grid& grid, const Options& options, Statistics* statistics) {
  check_values(values, grid);
  const Settings settings = resolve(options);
  if (!is_for_grids(options.algorithm)) {
    throw LimitError(std::string(find_algorithm(options.algorithm).name) + " cannot interpolate; yates and trimmed do");
  }
  const RingSpec& ring = Internals::core(grid.ring());
  const GridSpec spec = grid_spec(grid, values.columns(), settings.memory);
  check_nodes(grid, spec, settings);
  const GridAlgorithm& algorithm = choose(options.algorithm, *spec.indices, settings, [&](const GridAlgorithm& entry) {
    return entry.estimate_interpolation(ring, spec, values.columns(), settings);
  });
  Statistics made;
  Table coefficients = measure(algorithm, settings, made, [&](Details& details) {
    return Internals::data(grid).positions.empty()
               ? algorithm.interpolate(ring, Internals::core(values), spec, settings, details)
               : algorithm.interpolate(ring, in_index_order(values, grid), spec, settings, details);
  });
  Polynomials polynomials = polynomials_of(ring, spec.indices, std::move(coefficients));
  verify_on_grid(polynomials, grid, spec, Internals::core(values), options.verify, settings);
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
