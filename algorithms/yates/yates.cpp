#include "algorithms/yates/yates.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "algebra/grids/axis_transform.hpp"
#include "algorithms/yates/coefficient_box.hpp"
#include "algorithms/yates/cost.hpp"
#include "algorithms/yates/truth_tables.hpp"
#include "core/phases.hpp"

namespace mpeval::yates {
namespace {

/// Makes the maps, with a last one for the polynomials, and notes their methods.
std::vector<AxisMap> make_maps(const std::vector<MapPlan>& plans, size_t columns, Details& details) {
  const Phase phase("maps");
  std::vector<AxisMap> maps;
  std::set<std::string> methods;
  for (const MapPlan& plan : plans) methods.insert(maps.emplace_back(plan.make()).method);
  maps.push_back(AxisMap::identity(columns));
  std::string names;
  for (const std::string& method : methods) names += (names.empty() ? "" : "; ") + method;
  details["axes"] = names;
  return maps;
}

void add_to(const Arithmetic& ring, ElementArray& sum, const ElementArray& term) {
  constexpr size_t run = 1024;
  ElementList a(run * ring.width());
  ElementList b(a.size());
  for (size_t first = 0; first < sum.size(); first += run) {
    const size_t count = std::min(run, sum.size() - first);
    sum.load(a.data(), first, count);
    term.load(b.data(), first, count);
    ring.add(a.data(), a.data(), b.data(), count);
    sum.store(a.data(), first, count);
  }
}

/// The values on the whole product of the nodes: the coefficients, times a Vandermonde matrix along each axis.
ElementArray evaluate_product(const SharedArithmetic& ring, const Polynomials& polynomials, const GridSpec& grid,
                              const Settings& settings, Details& details) {
  const size_t columns = polynomials.members.size();
  const std::vector<double> nodes = lengths_of(grid.indices->degrees());
  const CoefficientBox box(*ring, polynomials, grid.indices->degrees());
  if (!is_compact(box.lengths(), nodes, Shape::of(polynomials, 0).terms())) {
    const auto [lower, upper] = halve(polynomials);
    ElementArray sum = evaluate_product(ring, lower, grid, settings, details);
    add_to(*ring, sum, evaluate_product(ring, upper, grid, settings, details));
    return sum;
  }
  const std::vector<double> fibres = fibre_counts(box.lengths(), nodes);
  std::vector<MapPlan> plans;
  for (size_t v = 0; v < nodes.size(); ++v) {
    const Phase phase("maps");
    plans.push_back(
        plan_sparse_evaluation(ring, grid.nodes[v], box.exponents(v), axis_job(fibres[v] * columns, settings)));
  }
  const std::vector<AxisMap> maps = make_maps(plans, columns, details);
  return box.stored() != nullptr ? transform_axes(*box.stored(), maps, settings.threads)
                                 : transform_axes(box.gather(), maps, settings.threads);
}

/// The rows of a whole product's table that the indices name.
Table select_rows(Table all, const Support& indices) {
  if (indices.size() == all.rows) return all;
  Table kept(all.cells, all.cells.width(), indices.size(), all.columns);
  const std::vector<size_t> strides = box_strides(indices.degrees());
  ElementList row(all.columns * all.cells.width());
  indices.for_each([&](size_t position, Monomial index) {
    all.cells.load(row.data(), box_position(index, strides) * all.columns, all.columns);
    kept.cells.store(row.data(), position * all.columns, all.columns);
  });
  return kept;
}

Table table_of(ElementArray cells, size_t columns) {
  Table table;
  table.rows = cells.size() / columns;
  table.columns = columns;
  table.cells = std::move(cells);
  return table;
}

Table evaluate(const Settings& settings, const Polynomials& polynomials, const GridSpec& grid, Details& details) {
  const Phase phase("axes");
  if (is_boolean_cube(polynomials.ring, grid)) {
    details["axes"] = "packed bits";
    return select_rows(truth_tables(polynomials, settings), *grid.indices);
  }
  const SharedArithmetic ring = make_arithmetic(polynomials.ring, settings.isa);
  return select_rows(table_of(evaluate_product(ring, polynomials, grid, settings, details), polynomials.members.size()),
                     *grid.indices);
}

Plan plan(const Shape& shape, const Settings& settings) {
  return {.estimate = estimate(shape, settings), .evaluate_grid = std::bind_front(evaluate, settings)};
}

Plan plan_inverse(const RingSpec& ring, const GridSpec& grid, size_t columns, const Settings& settings) {
  if (grid.indices->size() != box_size(grid.indices->degrees()))
    return Plan::refused("it interpolates only from a whole product of nodes");
  const Interpolation chosen(ring, grid, columns, settings);
  const auto interpolate = [=, &grid](const Table& values, Details& details) {
    const Phase phase("axes");
    if (is_boolean_cube(ring, grid)) {
      details["axes"] = "packed bits";
      return normal_forms(values, grid.nodes.size(), settings);
    }
    return table_of(transform_axes(values.cells, make_maps(chosen.maps, columns, details), settings.threads), columns);
  };
  return {.estimate = chosen.estimate, .interpolate = interpolate};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "yates",
          .rings = "every ring",
          .cost = "a univariate evaluation per line of the grid around the points",
          .plan = plan,
          .takes = PointKind::product,
          .batches = {Batches::one},
          .plan_interpolation = plan_inverse,
          .phases = {"maps", "axes"}};
}

}  // namespace mpeval::yates
