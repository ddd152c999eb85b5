#include "algorithms/trimmed/trimmed.hpp"

#include "algebra/grids/columns.hpp"
#include "algorithms/trimmed/cost.hpp"
#include "algorithms/trimmed/factors.hpp"
#include "algorithms/trimmed/lines.hpp"
#include "algorithms/trimmed/outer_terms.hpp"
#include "core/phases.hpp"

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

  void multiply(std::string_view phase, Factor factor, size_t v, Table& table) const {
    if (lines_[v].count() == 0) return;
    const ElementList matrix = in_phase("factors", [&] { return factor(ring_, grid_.nodes[v]); });
    in_phase(phase, [&] { lines_[v].multiply(ring_, matrix, table, threads_); });
  }

 private:
  SharedArithmetic ring_;
  const GridSpec& grid_;
  unsigned threads_;
  IndexSet indices_;
  std::vector<Lines> lines_;
};

/// Algorithm 1, with all the calls of one depth made together: line 4 on the way down and line 8 on the way up.
Table evaluate(const Settings& settings, const Polynomials& polynomials, const GridSpec& grid, Details& details) {
  const Axes axes(polynomials.ring, grid, settings, details);
  auto [table, outer_terms] = separate_terms(polynomials, axes.indices());
  for (size_t v = 0; v < axes.size(); ++v) axes.multiply("upper", upper, v, table);
  add_in_newton_basis(axes.ring(), outer_terms, grid, axes.indices(), table);
  for (size_t v = axes.size(); v-- > 0;) axes.multiply("lower", lower, v, table);
  return std::move(table);
}

/// Algorithm 2 in the same way: line 4 on the way down and line 7 on the way up.
Table interpolate(const Settings& settings, const RingSpec& ring, const GridSpec& grid, const Table& values,
                  Details& details) {
  const Axes axes(ring, grid, settings, details);
  Table table = copy_of(values);
  for (size_t v = 0; v < axes.size(); ++v) axes.multiply("lower_inverse", lower_inverse, v, table);
  for (size_t v = axes.size(); v-- > 0;) axes.multiply("upper_inverse", upper_inverse, v, table);
  return table;
}

Plan plan(const Shape& shape, const Settings& settings) {
  return {.estimate = estimate(shape, settings), .evaluate_grid = std::bind_front(evaluate, settings)};
}

Plan plan_inverse(const RingSpec& ring, const GridSpec& grid, size_t columns, const Settings& settings) {
  return {.estimate = estimate_interpolation(ring, *grid.indices, columns, settings),
          .interpolate = std::bind_front(interpolate, settings, ring, std::cref(grid))};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "trimmed",
          .rings = "every ring",
          .cost = "two triangular products per line of the trimmed grid around the points",
          .plan = plan,
          .takes = PointKind::trimmed_grid,
          .batches = {Batches::one},
          .plan_interpolation = plan_inverse,
          .phases = {"factors", "upper", "outer_terms", "lower", "lower_inverse", "upper_inverse"}};
}

}  // namespace mpeval::trimmed
