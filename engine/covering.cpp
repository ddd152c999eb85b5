#include "engine/covering.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "algebra/grids/index_set.hpp"
#include "algebra/kernels/costs.hpp"
#include "algebra/rings/arithmetic.hpp"
#include "algebra/univariate/element_index.hpp"
#include "core/checkpoint.hpp"
#include "engine/point_set.hpp"
#include "engine/sampling.hpp"
#include "system/parallel.hpp"

namespace mpeval {
namespace {

constexpr size_t chunk = 4096;

/// The most points of a grid that is worth evaluating on for so many of them.
std::uint64_t largest_grid(size_t points) { return saturating_add(saturating_multiply(points, 256), 4096); }

Support indices_within(const Algorithm& algorithm, std::vector<std::uint64_t> degrees, std::uint64_t total) {
  return algorithm.takes == PointKind::trimmed_grid ? Support::trimmed(std::move(degrees), total)
                                                    : Support::box(degrees);
}

/// With the values on the whole grid in its memory.
Plan plan_on_grid(const Algorithm& algorithm, const Shape& shape, const Support& indices, const Settings& settings) {
  const Shape on_grid{.ring = shape.ring, .supports = shape.supports, .points = indices.size(), .grid = &indices};
  Plan plan = algorithm.plan(on_grid, settings);
  plan.estimate.bytes += on_grid.value_bytes();
  return plan;
}

/// The nodes of some rows of a table, and each row's node numbers.
struct Covering {
  std::vector<std::vector<Word>> nodes;
  /// By variable, and then by row.
  std::vector<std::vector<std::uint32_t>> numbers;
  std::vector<std::uint64_t> degrees;
  /// The largest sum of a row's numbers.
  std::uint64_t total = 0;

  /// For at least one row, and fewer than 2^32.
  Covering(const Table& points, size_t first, size_t count, unsigned threads)
      : nodes(points.columns), numbers(points.columns), degrees(points.columns) {
    run_parallel(count > chunk ? threads : 1, points.columns, [&](Tasks& tasks) {
      while (const auto v = tasks.next()) number_column(points, *v, first, count);
    });
    std::vector<std::uint64_t> sums(count);
    for (const auto& column : numbers) std::ranges::transform(sums, column, sums.begin(), std::plus());
    total = std::ranges::max(sums);
  }

  void number_column(const Table& points, size_t v, size_t first, size_t count) {
    const size_t width = points.cells.width();
    ElementIndex index(width);
    std::vector<std::uint32_t>& column = numbers[v];
    column.resize(count);
    std::vector<Word> words(std::min(chunk, count) * width);
    for (size_t done = 0; done < count; done += chunk) {
      const size_t size = std::min(chunk, count - done);
      checkpoint(size * term_work);
      points.load_column(words.data(), v, first + done, size);
      for (size_t i = 0; i < size; ++i) column[done + i] = index.insert(&words[i * width]);
    }
    std::vector<std::uint32_t> tallies(index.size());
    for (const std::uint32_t number : column) ++tallies[number];
    std::vector<std::uint32_t> order(index.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](size_t number) { return tallies[number]; });
    std::vector<std::uint32_t> ranks(index.size());
    for (size_t rank = 0; rank < order.size(); ++rank) {
      ranks[order[rank]] = rank;
      nodes[v].insert(nodes[v].end(), index[order[rank]], index[order[rank]] + width);
    }
    for (std::uint32_t& number : column) number = ranks[number];
    degrees[v] = index.size() - 1;
  }
};

/// How many nodes a sample of one row in `step` has missed, from those that it met once and twice: Chao,
/// "Nonparametric estimation of the number of classes in a population".
double unseen_nodes(const std::vector<std::uint32_t>& numbers, double step) {
  std::vector<std::uint32_t> tallies(numbers.size());
  for (const std::uint32_t number : numbers) ++tallies[number];
  const double once = std::ranges::count(tallies, 1);
  const double twice = std::ranges::count(tallies, 2);
  return once * std::clamp((once - 1) / (2 * twice + 2), 0.0, step - 1);
}

Support predicted_indices(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  const std::uint64_t most =
      std::clamp<std::uint64_t>(shape.points, 1, make_arithmetic(shape.ring, settings.isa)->size());
  if (shape.coordinates == nullptr || shape.points == 0) return Support::box(std::vector(shape.variables(), most - 1));
  const Table sample = sample_points(shape.ring, TablePoints(*shape.coordinates), shape.points);
  Covering covering(sample, 0, sample.rows, 1);
  for (size_t v = 0; v < sample.columns; ++v) {
    const double unseen = unseen_nodes(covering.numbers[v], static_cast<double>(shape.points) / sample.rows);
    const auto more = static_cast<std::uint64_t>(std::min<double>(unseen, most - 1 - covering.degrees[v]));
    covering.total += more;
    covering.degrees[v] += more;
  }
  return indices_within(algorithm, std::move(covering.degrees), covering.total);
}

class GridLookup final : public Prepared {
 public:
  GridLookup(Algorithm algorithm, Polynomials polynomials, const Settings& settings)
      : algorithm_(std::move(algorithm)), polynomials_(std::move(polynomials)), settings_(settings) {}

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
    constexpr size_t most_rows = size_t{1} << 31;
    Details details{{"grids", 0U}, {"grid_points", 0U}};
    for (size_t first = 0; first < points.rows; first += most_rows) {
      cover(points, first, std::min(most_rows, points.rows - first), values, details);
    }
    return details;
  }

 private:
  void cover(const Table& points, size_t first, size_t count, Table& values, Details& details) const {
    if (try_one_grid(points, first, count, values, details)) return;
    cover(points, first, count / 2, values, details);
    cover(points, first + count / 2, count - count / 2, values, details);
  }

  bool try_one_grid(const Table& points, size_t first, size_t count, Table& values, Details& details) const {
    Covering covering(points, first, count, settings_.threads);
    const GridSpec grid{std::make_shared<Support>(indices_within(algorithm_, covering.degrees, covering.total)),
                        std::move(covering.nodes)};
    if (grid.indices->size() > largest_grid(count)) return false;
    const Plan plan = plan_on_grid(algorithm_, Shape::of(polynomials_, 0), *grid.indices, settings_);
    if (count > 1 && (!plan.estimate.refusal.empty() || plan.estimate.bytes > settings_.memory)) return false;
    const Table table = plan.evaluate_grid(polynomials_, grid, details);
    std::get<std::uint64_t>(details["grids"]) += 1;
    std::get<std::uint64_t>(details["grid_points"]) += table.rows;

    const IndexSet indices(*grid.indices);
    run_parallel(settings_.threads, ceil_divide(count, chunk), [&](Tasks& tasks) {
      std::vector<Word> row(table.columns * table.cells.width());
      std::vector<Power> index(points.columns);
      while (const auto task = tasks.next()) {
        for (size_t i = *task * chunk; i < std::min(count, (*task + 1) * chunk); ++i) {
          size_t size = 0;
          for (size_t v = 0; v < points.columns; ++v) {
            index[size] = {v, covering.numbers[v][i]};
            size += covering.numbers[v][i] != 0 ? 1 : 0;
          }
          table.cells.load(row.data(), indices.position({index.data(), size}) * table.columns, table.columns);
          values.cells.store(row.data(), (first + i) * table.columns, table.columns);
        }
      }
    });
    return true;
  }

  Algorithm algorithm_;
  Polynomials polynomials_;
  Settings settings_;
};

}  // namespace

Plan plan_on_covering(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  const Support indices = predicted_indices(algorithm, shape, settings);
  if (indices.size() > largest_grid(shape.points)) {
    return Plan::refused("the points fill less than 1/256 of the grid around them");
  }
  Estimate estimate = plan_on_grid(algorithm, shape, indices, settings).estimate;
  const double points = shape.points;
  const double cells = points * shape.variables();
  const double nodes = indices.total_degree();
  // In calls of an Arithmetic, fitted: a hash per coordinate, and a node's share of sorting and renumbering.
  constexpr double calls_per_word = 0.85;
  constexpr double calls_per_node = 18;
  const double lookups = calls_per_word * (1 + shape.ring.width()) * cells + calls_per_node * nodes;
  // A read waits longer the farther the grid is from fitting in a cache of 1 MiB.
  const double grid_bytes = static_cast<double>(indices.size()) * shape.supports.size() * shape.ring.element_bytes();
  const double reads = points * std::clamp(3 * std::log2(grid_bytes / 0x1p20), 1.0, 12.0);
  estimate.seconds += (lookups + reads) * costs(settings.isa).call / settings.threads;
  // A number per coordinate, their sum per point, and a node's entries in the index and in the grid.
  estimate.bytes += sizeof(std::uint32_t) * cells + sizeof(Word) * (points + nodes * (8 + 2.0 * shape.ring.width()));
  return {estimate, [=](const Polynomials& f) { return std::make_unique<GridLookup>(algorithm, f, settings); }};
}

}  // namespace mpeval
