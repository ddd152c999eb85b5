#include "algorithms/trimmed/trimmed.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/grids/columns.hpp"
#include "algebra/kernels/costs.hpp"
#include "algorithms/trimmed/factors.hpp"
#include "algorithms/trimmed/lines.hpp"
#include "algorithms/trimmed/outer_terms.hpp"

namespace mpeval::trimmed {
namespace {

/// A grid, ready for triangular matrices along its axes.
class Axes {
 public:
  Axes(const RingSpec& ring, const GridSpec& grid, const Settings& settings, Details& details)
      : ring_(make_arithmetic(ring, settings.isa)),
        grid_(grid),
        threads_(settings.threads),
        indices_(*grid.indices),
        lines_(find_lines(indices_, threads_)) {
    std::uint64_t count = 0;
    for (const Lines& lines : lines_) count += lines.count();
    details["lines"] = count;
  }

  const Arithmetic& ring() const { return *ring_; }
  const IndexSet& indices() const { return indices_; }
  size_t size() const { return lines_.size(); }

  void multiply(Factor factor, size_t v, Table& table) const {
    if (lines_[v].count() > 0) lines_[v].multiply(ring_, factor(ring_, grid_.nodes[v]), table, threads_);
  }

 private:
  SharedArithmetic ring_;
  const GridSpec& grid_;
  unsigned threads_;
  IndexSet indices_;
  std::vector<Lines> lines_;
};

/// Algorithm 1, with all the calls of one depth made together: line 4 on the way down and line 8 on the way up.
Table evaluate(const Polynomials& polynomials, const GridSpec& grid, const Settings& settings, Details& details) {
  const Axes axes(polynomials.ring, grid, settings, details);
  auto [table, outer_terms] = separate_terms(polynomials, axes.indices());
  for (size_t v = 0; v < axes.size(); ++v) axes.multiply(upper, v, table);
  add_in_newton_basis(axes.ring(), outer_terms, grid, axes.indices(), table);
  for (size_t v = axes.size(); v-- > 0;) axes.multiply(lower, v, table);
  return std::move(table);
}

/// Algorithm 2 in the same way: line 4 on the way down and line 7 on the way up.
Table interpolate(const RingSpec& ring, const Table& values, const GridSpec& grid, const Settings& settings,
                  Details& details) {
  const Axes axes(ring, grid, settings, details);
  Table table = copy_of(values);
  for (size_t v = 0; v < axes.size(); ++v) axes.multiply(lower_inverse, v, table);
  for (size_t v = axes.size(); v-- > 0;) axes.multiply(upper_inverse, v, table);
  return table;
}

/// Of both factors along every axis.
Estimate estimate_passes(const RingSpec& spec, const Support& indices, double columns, const Settings& settings) {
  const double size = indices.size();
  Estimate result{0, size * columns * spec.element_bytes(), {}};
  if (size >= Lines::most_indices) {
    if (result.bytes <= settings.memory) result.refusal = "it takes fewer than 2^32 points";
    return result;
  }
  const SharedArithmetic ring = make_arithmetic(spec, settings.isa);
  const Costs& cost = costs(settings.isa);
  // An index with k variables has 2^k divisors in the set, and lies on k lines above their first points.
  const double variables = indices.variables() - std::ranges::count(indices.degrees(), 0);
  const double links = size * std::min({variables, static_cast<double>(indices.total_degree()), std::log2(size)});
  const double longest = std::ranges::max(indices.degrees()) + 1.0;
  const double length = std::min(longest, 1 + 2.0 * indices.total_degree() / (variables + 1));
  const MapCost products = matrix_map_cost(*ring, length, length, std::max(links * columns / length, 1.0));
  const MapCost largest = matrix_map_cost(*ring, longest, longest, 1);
  result.seconds = 2 * links * cost.call + 2000 * (variables + 1) * cost.call + 4 * largest.seconds +
                   2 * (products.seconds + links * columns * spec.width() * cost.call / 2) / settings.threads;
  result.bytes += 16 * links + 4 * size * settings.threads + 1.5 * largest.bytes;
  return result;
}

Estimate estimate(const Shape& shape, const Support& indices, const Settings& settings) {
  Estimate result = estimate_passes(shape.ring, indices, shape.supports.size(), settings);
  const MapCost terms = outer_terms_cost(*make_arithmetic(shape.ring, settings.isa), shape, indices);
  result.seconds += terms.seconds;
  result.bytes += terms.bytes;
  return result;
}

Estimate estimate_interpolation(const RingSpec& ring, const GridSpec& grid, size_t columns, const Settings& settings) {
  return estimate_passes(ring, *grid.indices, columns, settings);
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
  return {.name = "trimmed",
          .rings = "every ring",
          .cost = "two triangular products per line of the trimmed grid around the points",
          .plan = plan,
          .takes = PointKind::trimmed_grid,
          .batches = {Batches::one},
          .plan_interpolation = plan_inverse};
}

}  // namespace mpeval::trimmed
