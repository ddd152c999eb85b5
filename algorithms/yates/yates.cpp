#include "algorithms/yates/yates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "algebra/grids/axis_transform.hpp"
#include "algebra/kernels/costs.hpp"
#include "algebra/univariate/vandermonde.hpp"
#include "algorithms/yates/coefficient_box.hpp"
#include "algorithms/yates/truth_tables.hpp"

namespace mpeval::yates {
namespace {

std::vector<double> lengths_of(const std::vector<std::uint64_t>& degrees) {
  std::vector<double> lengths(degrees.size());
  std::ranges::transform(degrees, lengths.begin(), [](double degree) { return degree + 1; });
  return lengths;
}

double product_of(const std::vector<double>& lengths) {
  return std::accumulate(lengths.begin(), lengths.end(), 1.0, std::multiplies());
}

AxisJob axis_job(double fibres, const Settings& settings) {
  return {fibres, std::min(settings.memory / 4.0 / settings.threads, 0x1p31)};
}

/// The most coefficients per polynomial in a box. Sparser polynomials are taken a part at a time.
double largest_box(double grid, double terms) { return 2 * (grid + 2 * terms) + 4096; }

/// Makes the maps, with a last one for the polynomials, and notes their methods.
std::vector<AxisMap> make_maps(const std::vector<MapPlan>& plans, size_t columns, Details& details) {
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
  if (product_of(box.lengths()) > largest_box(product_of(nodes), Shape::of(polynomials, 0).terms())) {
    const auto [lower, upper] = halve(polynomials);
    ElementArray sum = evaluate_product(ring, lower, grid, settings, details);
    add_to(*ring, sum, evaluate_product(ring, upper, grid, settings, details));
    return sum;
  }
  const std::vector<double> fibres = fibre_counts(box.lengths(), nodes);
  std::vector<MapPlan> plans;
  for (size_t v = 0; v < nodes.size(); ++v) {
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

Table evaluate(const Polynomials& polynomials, const GridSpec& grid, const Settings& settings, Details& details) {
  if (is_boolean_cube(polynomials.ring, grid)) {
    details["axes"] = "packed bits";
    return select_rows(truth_tables(polynomials, settings), *grid.indices);
  }
  const SharedArithmetic ring = make_arithmetic(polynomials.ring, settings.isa);
  return select_rows(table_of(evaluate_product(ring, polynomials, grid, settings, details), polynomials.members.size()),
                     *grid.indices);
}

std::vector<MapPlan> plan_inverses(const RingSpec& spec, const GridSpec& grid, size_t columns,
                                   const Settings& settings) {
  const SharedArithmetic ring = make_arithmetic(spec, settings.isa);
  const double cells = static_cast<double>(grid.indices->size()) * columns;
  std::vector<MapPlan> plans;
  for (const ElementList& nodes : grid.nodes) {
    plans.push_back(plan_interpolation(ring, nodes, axis_job(cells * spec.width() / nodes.size(), settings)));
  }
  return plans;
}

Table interpolate(const RingSpec& ring, const Table& values, const GridSpec& grid, const Settings& settings,
                  Details& details) {
  if (is_boolean_cube(ring, grid)) {
    details["axes"] = "packed bits";
    return normal_forms(values, grid.nodes.size(), settings);
  }
  const std::vector<AxisMap> maps =
      make_maps(plan_inverses(ring, grid, values.columns, settings), values.columns, details);
  return table_of(transform_axes(values.cells, maps, settings.threads), values.columns);
}

/// Adds an axis: its map, and each thread's two tiles of at most 16 fibres.
void add_axis(Estimate& estimate, const MapCost& cost, double length, double fibres, size_t width,
              const Settings& settings) {
  const double threads = std::clamp<double>(fibres / 16, 1, settings.threads);
  const Costs& table = costs(settings.isa);
  // The tiles of a long axis of a large array are gathered from beyond the caches.
  const double copy = table.call / (length > 1024 && length * fibres > 0x1p21 ? 2 : 10);
  estimate.seconds += (cost.seconds + length * fibres * width * copy) / threads + 1000 * table.call;
  estimate.bytes += threads * (cost.bytes + 2 * length * std::min(fibres, 16.0) * width * sizeof(Word));
}

Estimate estimate(const Shape& shape, const Support& indices, const Settings& settings) {
  const SharedArithmetic ring = make_arithmetic(shape.ring, settings.isa);
  const Costs& cost = costs(settings.isa);
  const double columns = shape.supports.size();
  const double terms = std::max(shape.terms(), 1.0);
  const std::vector<double> nodes = lengths_of(indices.degrees());
  const double grid = product_of(nodes);
  const double row_bytes = columns * shape.ring.element_bytes();
  if (grid > 0x1p60) return {HUGE_VAL, std::min(grid, 1e300) * row_bytes, {}};

  // Each part of a sparse polynomial is given as many exponents per variable as fit.
  const bool is_stored = columns == 1 && shape.supports[0]->kind() == Support::Kind::box;
  const std::vector<double> degrees = lengths_of(shape.degrees());
  std::vector<double> lengths = degrees;
  double parts = 1;
  for (; !is_stored; parts *= 2) {
    for (double& length : lengths) length = std::min(length, std::ceil(terms / parts));
    if (product_of(lengths) <= largest_box(grid, terms / parts)) break;
  }
  const std::vector<double> fibres = fibre_counts(lengths, nodes);
  Estimate result;
  for (size_t v = 0; v < nodes.size(); ++v) {
    if (nodes[v] == 1 && degrees[v] == 1) continue;
    const double count = fibres[v] * columns;
    const MapCost map = sparse_evaluation_cost(ring, nodes[v], lengths[v], degrees[v] - 1, axis_job(count, settings));
    add_axis(result, map, std::max(nodes[v], lengths[v]), count, ring->width(), settings);
  }
  const double largest = std::max(grid, product_of(lengths));
  const double arrays = (lengths == nodes ? 1 : 2) * largest + std::log2(parts) * grid;
  const double kept = indices.kind() == Support::Kind::box ? 0 : indices.size();
  result.bytes += (arrays + kept) * row_bytes;
  result.seconds = parts * (result.seconds + arrays * row_bytes * cost.fresh_byte + 1000 * cost.call) +
                   ((is_stored ? 0 : 2 * terms * (1 + std::log2(parts))) + kept) * cost.prepared_term;
  return result;
}

Estimate estimate_interpolation(const RingSpec& ring, const GridSpec& grid, size_t columns, const Settings& settings) {
  if (grid.indices->size() != box_size(grid.indices->degrees())) {
    return {0, 0, "it interpolates only from a whole product of nodes"};
  }
  const double cells = static_cast<double>(grid.indices->size()) * columns;
  Estimate result{0, cells * ring.element_bytes(), {}};
  const std::vector<MapPlan> plans = plan_inverses(ring, grid, columns, settings);
  for (size_t v = 0; v < plans.size(); ++v) {
    const double length = static_cast<double>(grid.nodes[v].size()) / ring.width();
    add_axis(result, plans[v].cost, length, cells / length, ring.width(), settings);
  }
  return result;
}

Plan plan(const Shape& shape, const Settings& settings) {
  Estimate price = estimate(shape, *shape.grid, settings);
  price.bytes = std::max(0.0, price.bytes - shape.value_bytes());
  return {.estimate = price, .evaluate_grid = [=](const Polynomials& f, const GridSpec& grid, Details& details) {
            return evaluate(f, grid, settings, details);
          }};
}

Plan plan_inverse(const RingSpec& ring, const GridSpec& grid, size_t columns, const Settings& settings) {
  return {.estimate = estimate_interpolation(ring, grid, columns, settings),
          .interpolate = [=, &grid](const Table& values, Details& details) {
            return interpolate(ring, values, grid, settings, details);
          }};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "yates",
          .rings = "every ring",
          .cost = "a univariate evaluation per line of the grid around the points",
          .plan = plan,
          .takes = PointKind::product,
          .batches = {Batches::one},
          .plan_interpolation = plan_inverse};
}

}  // namespace mpeval::yates
