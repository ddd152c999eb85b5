#include "bench/harness/tasks.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/grids/axis_transform.hpp"
#include "algebra/grids/columns.hpp"
#include "algebra/univariate/vandermonde.hpp"
#include "algorithms/bgkm/composition.hpp"
#include "algorithms/bgkm/tower.hpp"
#include "algorithms/bgkm/vandermonde.hpp"
#include "engine/planner.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bench {
namespace {

class Composition final : public Prepared {
 public:
  Composition(const Algorithm& algorithm, Polynomials outer, ElementList tail, const Settings& settings)
      : algorithm_(algorithm), outer_(std::move(outer)), tail_(std::move(tail)), settings_(settings) {}

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    const auto support = std::make_shared<const Support>(Support::box({points.rows - 1}));
    const Polynomials inner = polynomials_of(outer_.ring, support, copy_of(points));
    Details details;
    const std::vector<Terms> results = bgkm::compose_by_evaluation(
        outer_, inner.members, tail_, std::bind_front(&Composition::plan_values, this), settings_, details);
    for (size_t i = 0; i < results.size(); ++i)
      values.store_column(words_of(*results[i].coefficients).data(), i, 0, values.rows);
    return details;
  }

 private:
  bgkm::Evaluate plan_values(const Polynomials& f, size_t count) const {
    const Plan plan = plan_for(algorithm_, Shape::of(f, count), settings_);
    if (!plan.estimate.refusal.empty()) throw LimitError(plan.estimate.refusal);
    return [f, plan, threads = settings_.threads](const Table& nodes, Details& details) {
      Table values(f.ring, nodes.rows, f.members.size());
      details = plan.prepare ? plan.prepare(f)->evaluate(nodes, values, threads)
                             : plan.prepare_points(nodes)->evaluate(f, values);
      return values;
    };
  }

  const Algorithm& algorithm_;
  Polynomials outer_;
  ElementList tail_;
  Settings settings_;
};

class Factored final : public PreparedPoints {
 public:
  Factored(SharedArithmetic ring, bgkm::Factors factors, unsigned threads)
      : ring_(std::move(ring)), factors_(std::move(factors)), threads_(threads) {}

  Details evaluate(const Polynomials& polynomials, Table& values) const override {
    const auto& [block, starts, columns, entries] = factors_;
    const AxisMap axis = matrix_map(ring_, block.rows, block.columns, words_of(block.cells).data());
    const ElementList weights = words_of(entries.cells);
    const size_t width = ring_->width();
    std::uint64_t cells = 0;
    std::uint64_t longest_row = 0;
    for (size_t f = 0; f < values.columns; ++f) {
      const ElementArray grid =
          transform_axes(*polynomials.members[f].coefficients, std::vector(polynomials.variables(), axis), threads_);
      cells = grid.size();
      ElementList cell(width);
      ElementList sums(values.rows * width);
      for (size_t row = 0; row < values.rows; ++row) {
        longest_row = std::max<std::uint64_t>(longest_row, starts[row + 1] - starts[row]);
        for (size_t k = starts[row]; k < starts[row + 1]; ++k) {
          grid.load(cell.data(), columns[k]);
          ring_->multiply_add(&sums[row * width], cell.data(), each(&weights[k * width]), each(&sums[row * width]), 1);
        }
      }
      values.store_column(sums.data(), f, 0, values.rows);
    }
    return {{"table_cells", cells}, {"cells_per_point", longest_row}};
  }

 private:
  SharedArithmetic ring_;
  bgkm::Factors factors_;
  unsigned threads_;
};

}  // namespace

Plan plan_composition(const Algorithm& algorithm, Inputs& inputs, const Settings& settings) {
  const Workload& workload = inputs.workload();
  const double nodes = static_cast<double>(workload.support.total_degree()) * (workload.points - 1) + 1;
  if (nodes > bgkm::most_composition_nodes) return Plan::refused("it needs more than 2^32 nodes");
  Shape shape = inputs.shape(static_cast<size_t>(nodes));
  shape.ring = bgkm::node_ring(shape.ring, nodes, settings.isa);
  Estimate estimate = plan_for(algorithm, shape, settings).estimate;
  if (!estimate.refusal.empty()) return {estimate};
  // Interpolating and reducing take about as long as so many evaluations on the nodes.
  constexpr double recovery = 4;
  const MapCost passes = evaluation_cost(make_arithmetic(shape.ring, settings.isa), nodes, nodes, {});
  estimate.seconds += (shape.variables() + recovery * workload.polynomials) * passes.seconds;
  estimate.bytes += passes.bytes;
  return {estimate, [&algorithm, &inputs, settings](const Polynomials& f) {
            return std::make_unique<Composition>(algorithm, f, inputs.modulus(), settings);
          }};
}

Plan plan_factorisation(const Algorithm& algorithm, Inputs& inputs, const Settings& settings) {
  std::optional<bgkm::Version> version = bgkm::find_version(algorithm.name, settings);
  if (!version || version->uses_derivatives) return Plan::refused("it does not factor Vandermonde matrices");
  version->stays_inside = true;
  const Workload& workload = inputs.workload();
  const auto [towers, refusal] = bgkm::find_towers(*version, inputs.shape(workload.points));
  if (towers.empty()) return Plan::refused(refusal);
  const SharedArithmetic ring = make_arithmetic(workload.spec(), settings.isa);
  const double cells = towers[0].table_cells();
  const double side = towers[0].grid_side();
  const double nodes = towers[0].nodes[0];
  // An estimate: an entry of A takes as long as so many single products, to be found and to be used.
  constexpr double entry_products = 8;
  const double seconds =
      workload.polynomials * matrix_map_cost(*ring, side, workload.degree + 1.0, cells / side).seconds +
      nodes * (workload.points * entry_products * ring->multiply_seconds(1) +
               entry_products * ring->multiply_seconds(nodes));
  const auto factor = [&workload, ring, version, settings](const Table& points) {
    const Table generators = select_columns(points, {points.columns - 1});
    return std::make_unique<Factored>(ring,
                                      bgkm::factor_vandermonde(workload.spec(), generators, workload.degree + 1,
                                                               points.columns, version->allows_subfield, settings),
                                      settings.threads);
  };
  return {.estimate = {seconds, 2 * cells * workload.spec().element_bytes()}, .prepare_points = factor};
}

}  // namespace mpeval::bench
