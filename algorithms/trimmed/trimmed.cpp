#include "algorithms/trimmed/trimmed.hpp"

#include "algebra/grids/columns.hpp"
#include "algorithms/trimmed/cost.hpp"
#include "algorithms/trimmed/factors.hpp"
#include "algorithms/trimmed/lines.hpp"
#include "algorithms/trimmed/outer_terms.hpp"
#include "core/phases.hpp"
#include "core/sizes.hpp"

namespace mpeval::trimmed {
namespace {

/// A grid, ready for triangular matrices along its axes.
class Axes {
 public:
  /// The polynomials have these degrees.
  Axes(const RingSpec& ring, const GridSpec& grid, std::vector<std::uint64_t> degrees, const Passes& passes,
       Details& details)
      : ring_(make_arithmetic(ring, passes.isa)),
        grid_(grid),
        degrees_(std::move(degrees)),
        limits_(passes.limits),
        details_(details),
        indices_(*grid.indices),
        lines_(find_lines(indices_, limits_.threads)) {
    std::uint64_t count = 0;
    for (const Lines& lines : lines_) count += lines.count();
    details["lines"] = count;
  }

  const SharedArithmetic& ring() const { return ring_; }
  const IndexSet& indices() const { return indices_; }
  size_t size() const { return lines_.size(); }

  void multiply(std::string_view name, Factor factor, size_t v, Table& table) {
    if (lines_[v].count() == 0) return;
    const Phase phase(name);
    Triangle triangle(ring_, factor, grid_.nodes[v], saturating_add(degrees_[v], 1), limits_);
    lines_[v].multiply(triangle, table, limits_.threads);
    if (triangle.converted() > 0) details_["conversions"] = conversions_ += triangle.converted();
  }

 private:
  SharedArithmetic ring_;
  const GridSpec& grid_;
  std::vector<std::uint64_t> degrees_;
  BlockLimits limits_;
  Details& details_;
  std::uint64_t conversions_ = 0;
  IndexSet indices_;
  std::vector<Lines> lines_;
};

/// Algorithm 1, with all the calls of one depth made together: line 4 on the way down and line 8 on the way up.
Table evaluate(const Passes& passes, const Polynomials& polynomials, const GridSpec& grid, Details& details) {
  Axes axes(polynomials.ring, grid, Shape::of(polynomials, 0).degrees(), passes, details);
  auto [table, outer_terms] = separate_terms(polynomials, axes.indices());
  for (size_t v = 0; v < axes.size(); ++v) axes.multiply("upper", Factor::upper, v, table);
  add_in_newton_basis(axes.ring(), outer_terms, grid, axes.indices(), table);
  for (size_t v = axes.size(); v-- > 0;) axes.multiply("lower", Factor::lower, v, table);
  return std::move(table);
}

/// Algorithm 2 in the same way: line 4 on the way down and line 7 on the way up.
Table interpolate(const Passes& passes, const RingSpec& ring, const GridSpec& grid, const Table& values,
                  Details& details) {
  Axes axes(ring, grid, grid.indices->degrees(), passes, details);
  Table table = copy_of(values);
  for (size_t v = 0; v < axes.size(); ++v) axes.multiply("lower_inverse", Factor::lower_inverse, v, table);
  for (size_t v = axes.size(); v-- > 0;) axes.multiply("upper_inverse", Factor::upper_inverse, v, table);
  return table;
}

Plan plan(const Shape& shape, const Settings& settings) {
  const Passes passes = plan_evaluation_passes(shape, settings);
  return {.estimate = passes.estimate, .evaluate_grid = std::bind_front(evaluate, passes)};
}

Plan plan_inverse(const RingSpec& ring, const GridSpec& grid, size_t columns, const Settings& settings) {
  const Passes passes = plan_interpolation_passes(ring, *grid.indices, columns, settings);
  return {.estimate = passes.estimate, .interpolate = std::bind_front(interpolate, passes, ring, std::cref(grid))};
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
