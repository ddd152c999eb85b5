#include "algebra/univariate/vandermonde.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algebra/kernels/costs.hpp"
#include "algebra/univariate/additive_maps.hpp"
#include "algebra/univariate/fourier_maps.hpp"
#include "algebra/univariate/geometric_maps.hpp"
#include "algebra/univariate/nodes.hpp"
#include "algebra/univariate/tree_maps.hpp"
#include "core/assert.hpp"

namespace mpeval {
namespace {

using Exponents = std::vector<std::uint64_t>;

/// Keeps the best of the plans that it is offered. The first is the matrix.
class Choice {
 public:
  Choice(const AxisJob& job, MapPlan matrix) : job_(job), best_(std::move(matrix)) {}

  /// Whether a method is worth pricing, if it is only ever fastest for `is_long` axes.
  bool wants(AxisMethod method, bool is_long = true) const {
    return job_.method == method || (job_.method == AxisMethod::fastest && is_long);
  }
  void offer(std::optional<MapPlan> plan) {
    if (plan && (job_.method != AxisMethod::fastest || rank(*plan) < rank(best_))) best_ = std::move(*plan);
  }
  MapPlan take() { return std::move(best_); }

 private:
  std::pair<double, double> rank(const MapPlan& plan) const {
    return {std::max(plan.cost.bytes, job_.bytes), plan.cost.seconds};
  }

  AxisJob job_;
  MapPlan best_;
};

/// No transform beats a matrix with fewer rows or columns.
constexpr size_t long_axis = 16;

/// Calls visit(j, the n nodes to the power exponents[j]) for each j.
template <class Visit>
void for_each_power(const Arithmetic& ring, const Word* nodes, size_t n, const Exponents& exponents, Visit visit) {
  ElementList power(n * ring.width());
  ElementList square(power.size());
  ring.fill(power.data(), ring.one(), n);
  for (size_t j = 0; j < exponents.size(); ++j) {
    const Word* factor = nodes;
    for (std::uint64_t gap = exponents[j] - (j == 0 ? 0 : exponents[j - 1]); gap != 0; gap /= 2) {
      if (gap % 2 == 1) ring.multiply(power.data(), power.data(), factor, n);
      if (gap > 1) ring.multiply(square.data(), factor, factor, n);
      factor = square.data();
    }
    visit(j, power.data());
  }
}

AxisMap power_matrix(const SharedArithmetic& ring, const ElementList& nodes, const Exponents& exponents,
                     double fibres) {
  const size_t width = ring->width();
  const size_t count = nodes.size() / width;
  ElementList cells(nodes.size() * exponents.size());
  for_each_power(*ring, nodes.data(), count, exponents, [&](size_t j, const Word* powers) {
    copy_rows(&cells[j * width], exponents.size() * width, powers, width, count, width);
  });
  return matrix_map(ring, count, exponents.size(), cells.data(), fibres);
}

/// The same product with the vectors along the nodes and the matrix never stored: for few fibres.
AxisMap power_sums(const SharedArithmetic& ring, const ElementList& nodes, const Exponents& exponents) {
  const size_t width = ring->width();
  const size_t count = nodes.size() / width;
  const auto apply = std::make_shared<const AxisMap::Apply>([=](Word* out, const Word* in, size_t n) {
    constexpr size_t run = 512;
    for (size_t first = 0; first < count; first += run) {
      const size_t size = std::min(run, count - first);
      ElementList sums(n * size * width);
      for_each_power(*ring, &nodes[first * width], size, exponents, [&](size_t j, const Word* powers) {
        for (size_t fibre = 0; fibre < n; ++fibre) {
          Word* sum = &sums[fibre * size * width];
          ring->multiply_add(sum, powers, single(in + (j * n + fibre) * width), each(sum), size);
        }
      });
      for (size_t fibre = 0; fibre < n; ++fibre) {
        copy_rows(out + (first * n + fibre) * width, n * width, &sums[fibre * size * width], width, size, width);
      }
    }
  });
  return {exponents.size(), count, 1, "powers", [apply] { return [apply](auto... call) { (*apply)(call...); }; }};
}

/// The two methods that take any exponents. `exponents` yields them when a map is made.
Choice choose_by_powers(const SharedArithmetic& ring, const ElementList& nodes, double count, double columns,
                        double largest, const AxisJob& job, const std::function<Exponents()>& exponents) {
  // From one exponent to the next, each bit of the gap takes a squaring, and every other bit a product.
  constexpr double products_per_bit = 1.5;
  const double stepping =
      columns * (1 + products_per_bit * std::log2((largest + 1) / columns)) * ring->multiply_seconds(count);
  MapCost matrix = matrix_map_cost(*ring, count, columns, job.fibres);
  matrix.seconds += stepping;
  Choice choice(job, {matrix, [=, &nodes] { return power_matrix(ring, nodes, exponents(), job.fibres); }});
  if (choice.wants(AxisMethod::powers)) {
    // Each value is cleared, and then moved to its row.
    const double fibre = columns * ring->multiply_seconds(count) + count * 2 * costs(ring->isa()).word_move();
    // The powers are computed anew in each call, which has about so many fibres.
    constexpr double call_fibres = 16;
    choice.offer({{{std::ceil(job.fibres / call_fibres) * stepping + job.fibres * fibre,
                    sizeof(Word) * (count * ring->width() + columns)},
                   [=, &nodes] { return power_sums(ring, nodes, exponents()); }}});
  }
  return choice;
}

Choice choose_for_any_nodes(const SharedArithmetic& ring, const ElementList& nodes, double count, double coefficients,
                            const AxisJob& job) {
  Choice choice = choose_by_powers(ring, nodes, count, coefficients, coefficients - 1, job, [coefficients] {
    Exponents exponents(static_cast<size_t>(coefficients));
    std::iota(exponents.begin(), exponents.end(), 0);
    return exponents;
  });
  if (choice.wants(AxisMethod::tree, std::min(count, coefficients) >= long_axis)) {
    choice.offer(plan_tree_evaluation(ring, nodes, count, coefficients, job.fibres, job.bytes));
  }
  return choice;
}

/// Column i is m / (x - z_i), divided by its value at z_i. The synthetic divisions run side by side.
AxisMap lagrange_matrix(const SharedArithmetic& ring, const ElementList& nodes, double fibres) {
  const size_t width = ring->width();
  const size_t count = nodes.size() / width;
  const ElementList m = vanishing_polynomial(*ring, nodes);
  ElementList weights = node_differences(ring, nodes);
  ring->invert_all(weights.data(), count);
  ElementList quotients(nodes.size());
  ElementList cells(count * nodes.size());
  for (size_t k = 0; k < count; ++k) {
    ring->multiply_add(quotients.data(), quotients.data(), each(nodes.data()), single(&m[k * width]), count);
    ring->multiply(&cells[(count - 1 - k) * nodes.size()], quotients.data(), weights.data(), count);
  }
  return matrix_map(ring, count, count, cells.data(), fibres);
}

}  // namespace

MapPlan plan_evaluation(const SharedArithmetic& ring, const ElementList& nodes, size_t coefficients, AxisJob job) {
  MPEVAL_ASSERT(!nodes.empty() && nodes.size() % ring->width() == 0);
  const size_t count = nodes.size() / ring->width();
  Choice choice = choose_for_any_nodes(ring, nodes, count, coefficients, job);
  if (choice.wants(AxisMethod::fourier, std::min(count, coefficients) >= long_axis)) {
    choice.offer(plan_fourier_evaluation(ring, nodes, coefficients, job.fibres));
  }
  if (choice.wants(AxisMethod::additive, std::min(count, coefficients) >= long_axis)) {
    choice.offer(plan_additive_evaluation(ring, nodes, coefficients, job.fibres));
  }
  if (choice.wants(AxisMethod::geometric, std::min(count, coefficients) >= long_axis)) {
    choice.offer(plan_geometric_evaluation(ring, nodes, coefficients, job.fibres));
  }
  return choice.take();
}

MapPlan plan_sparse_evaluation(const SharedArithmetic& ring, const ElementList& nodes, Exponents exponents,
                               AxisJob job) {
  MPEVAL_ASSERT(!exponents.empty() && std::ranges::is_sorted(exponents));
  const size_t columns = exponents.size();
  const std::uint64_t largest = exponents.back();
  if (largest + 1 == columns) return plan_evaluation(ring, nodes, columns, job);
  const size_t count = nodes.size() / ring->width();
  return choose_by_powers(ring, nodes, count, columns, largest, job, [kept = std::move(exponents)] { return kept; })
      .take();
}

MapPlan plan_interpolation(const SharedArithmetic& ring, const ElementList& nodes, AxisJob job) {
  const size_t count = nodes.size() / ring->width();
  MapCost matrix = matrix_map_cost(*ring, count, count, job.fibres);
  // Per node: a pass each for the vanishing polynomial and the differences, and two for the quotients.
  matrix.seconds += 4 * count * ring->multiply_seconds(count);
  Choice choice(job, {matrix, [=, &nodes] { return lagrange_matrix(ring, nodes, job.fibres); }});
  if (choice.wants(AxisMethod::tree, count >= long_axis)) {
    choice.offer(plan_tree_interpolation(ring, nodes, job.fibres, job.bytes));
  }
  if (choice.wants(AxisMethod::fourier, count >= long_axis)) {
    choice.offer(plan_fourier_interpolation(ring, nodes, job.fibres));
  }
  return choice.take();
}

MapCost evaluation_cost(const SharedArithmetic& ring, double nodes, double coefficients, AxisJob job) {
  const ElementList unknown;
  Choice choice = choose_for_any_nodes(ring, unknown, nodes, coefficients, job);
  if (job.is_whole_field && choice.wants(AxisMethod::fourier, std::min(nodes, coefficients) >= long_axis)) {
    if (const std::optional<MapCost> cost = whole_field_cost(*ring, coefficients, job.fibres))
      choice.offer({{*cost, {}}});
  }
  if (job.is_whole_field && choice.wants(AxisMethod::additive, std::min(nodes, coefficients) >= long_axis)) {
    if (const std::optional<MapCost> cost = additive_cost(*ring, coefficients, job.fibres)) choice.offer({{*cost, {}}});
  }
  return choice.take().cost;
}

MapCost sparse_evaluation_cost(const SharedArithmetic& ring, double nodes, double exponents, double degree,
                               AxisJob job) {
  if (exponents > degree) return evaluation_cost(ring, nodes, exponents, job);
  const ElementList unknown;
  return choose_by_powers(ring, unknown, nodes, exponents, degree, job, {}).take().cost;
}

}  // namespace mpeval
