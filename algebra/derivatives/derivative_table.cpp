#include "algebra/derivatives/derivative_table.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "algebra/grids/axis_transform.hpp"
#include "algebra/kernels/costs.hpp"
#include "algebra/univariate/additive_maps.hpp"
#include "algebra/univariate/vandermonde.hpp"
#include "core/assert.hpp"
#include "core/checkpoint.hpp"
#include "core/phases.hpp"
#include "core/support.hpp"
#include "system/parallel.hpp"

namespace mpeval {
namespace {

/// The most elements that one node of the first axis has while the other axes are transformed.
double slice_size(const TableShape& shape, double nodes) {
  double size = shape.lanes;
  for (size_t v = 1; v < shape.degrees.size(); ++v) size *= std::max(nodes, shape.degrees[v] + 1.0);
  return size;
}

/// A *slab* is so many nodes of the first axis: it fills the vectors, and stays in the cache if it can.
double slab_nodes(const TableShape& shape, double nodes) {
  constexpr double cached_elements = 1 << 18;
  return std::min(nodes, std::ceil(cached_elements / slice_size(shape, nodes)));
}

AxisJob axis_job(const Arithmetic& ring, const TableShape& shape, double nodes, double coefficients, double fibres) {
  const bool is_whole_field = ring.is_field() && nodes < 0x1p40 && nodes == ring.size();
  const bool is_additive = shape.insists_on_transform && is_whole_field && has_additive_transform(ring, coefficients);
  return {.fibres = fibres,
          .method = is_additive ? AxisMethod::additive : AxisMethod::fastest,
          .is_whole_field = is_whole_field};
}

/// Whether each derivative is one matrix, with the binomials in it. Only on a whole field is the price of a transform
/// known without the nodes, as cost() needs it.
bool takes_matrices(const SharedArithmetic& ring, double nodes, double coefficients, const AxisJob& job) {
  if (!job.is_whole_field) return true;
  return job.method == AxisMethod::fastest && matrix_map_cost(*ring, nodes, coefficients, job.fibres).seconds <=
                                                  evaluation_cost(ring, nodes, coefficients, job).seconds +
                                                      ring->multiply_seconds(coefficients * job.fibres);
}

/// Multiplies coefficient j by binomials[j], drops the lowest ones, and evaluates the rest.
AxisMap differentiate_first(const SharedArithmetic& ring, const ElementList& binomials, const AxisMap& evaluation) {
  AxisMap map = evaluation;
  map.inputs = binomials.size() / ring->width();
  map.start = [=, dropped = map.inputs - evaluation.inputs] {
    return [=, evaluate = evaluation.start ? evaluation.start() : AxisMap::Apply(),
            buffer = std::make_shared<Buffer<Word>>()](Word* out, const Word* in, size_t n) {
      const size_t row = n * ring->width();
      Word* derivative = evaluate ? buffer->reserve(evaluation.inputs * row) : out;
      for (size_t j = 0; j < evaluation.inputs; ++j)
        ring->scale(derivative + j * row, in + (j + dropped) * row, &binomials[(j + dropped) * ring->width()], n);
      if (evaluate) evaluate(out, derivative, n);
    };
  };
  return map;
}

/// For each order, from the coefficients to that derivative's values at the nodes.
std::vector<AxisMap> derivative_maps(const SharedArithmetic& ring, const ElementList& nodes, size_t coefficients,
                                     size_t orders, const AxisJob& job) {
  const size_t count = nodes.size() / ring->width();
  std::vector<AxisMap> maps{plan_evaluation(ring, nodes, coefficients, job).make()};
  if (orders == 1) return maps;
  if (takes_matrices(ring, count, coefficients, job)) {
    const ElementList matrix = hasse_matrix(*ring, nodes, coefficients, orders);
    for (size_t k = 1; k < orders; ++k)
      maps.push_back(matrix_map(ring, count, coefficients, &matrix[k * nodes.size() * coefficients], job.fibres));
    return maps;
  }
  const size_t row = coefficients * ring->width();
  const ElementList binomials = hasse_matrix(*ring, {ring->one(), ring->one() + ring->width()}, coefficients, orders);
  for (size_t k = 1; k < orders; ++k) {
    maps.push_back(differentiate_first(ring, {binomials.data() + k * row, binomials.data() + (k + 1) * row},
                                       plan_evaluation(ring, nodes, coefficients - k, job).make()));
  }
  return maps;
}

}  // namespace

std::vector<Order> derivative_orders(const std::vector<std::uint64_t>& degrees, size_t bound) {
  std::vector<Order> orders;
  Order order(degrees.size());
  for (size_t total = 0;; ++total) {
    orders.push_back(order);
    size_t v = order.size();
    for (; v > 0 && (total + 1 == bound || order[v - 1] == degrees[v - 1]); --v)
      total -= std::exchange(order[v - 1], 0);
    if (v == 0) return orders;
    ++order[v - 1];
  }
}

std::vector<double> count_orders(const std::vector<std::uint64_t>& degrees, size_t bound) {
  // Entry t counts the orders whose sum is at most t.
  std::vector<double> within(bound, 1);
  std::vector<double> counts{1};
  for (const std::uint64_t degree : degrees) {
    checkpoint(bound);
    for (size_t t = bound; t-- > 0;)
      within[t] = std::accumulate(&within[t - std::min(t, degree)], &within[t], within[t]);
    counts.push_back(within.back());
  }
  return counts;
}

size_t find_order(const std::vector<Order>& orders, const Order& order) {
  const auto place = std::ranges::lower_bound(orders, order);
  return place != orders.end() && *place == order ? place - orders.begin() : orders.size();
}

ElementList hasse_matrix(const Arithmetic& ring, const ElementList& nodes, size_t coefficients, size_t orders) {
  const size_t width = ring.width();
  const size_t count = nodes.size() / width;
  ElementList matrix(orders * nodes.size() * coefficients);
  // Column j is (node + z)^j, and one block of zeros stands before it.
  ElementList column((orders + 1) * nodes.size());
  ring.fill(&column[nodes.size()], ring.one(), count);
  for (size_t j = 0; j < coefficients; ++j) {
    copy_rows(&matrix[j * width], coefficients * width, &column[nodes.size()], width, orders * count, width);
    for (size_t k = orders; k > 0; --k) {
      Word* block = &column[k * nodes.size()];
      ring.multiply_add(block, block, each(nodes.data()), each(block - nodes.size()), count);
    }
  }
  return matrix;
}

/// Goes depth first through the orders, so that derivatives which agree on the first axes share the work on them.
class DerivativeTable::Builder {
 public:
  Builder(DerivativeTable& table, const SharedArithmetic& ring, const TableShape& shape, const ElementList& nodes)
      : table_(table), shape_(shape), nodes_(nodes.size() / ring->width()) {
    for (const std::uint64_t degree : shape.degrees) {
      std::vector<AxisMap>& maps = maps_[degree];
      if (!maps.empty()) continue;
      const double fibres = static_cast<double>(table.cells()) / nodes_ * shape.lanes;
      maps = derivative_maps(ring, nodes, degree + 1, std::min(shape.bound, degree + 1),
                             axis_job(*ring, shape, nodes_, degree + 1.0, fibres));
    }
  }

  void build(const ElementArray& boxes, unsigned threads) const {
    if (shape_.degrees.empty()) return store(boxes, 0, 0);
    const size_t step = slab_nodes(shape_, nodes_);
    const size_t slice = boxes.size() / (shape_.degrees[0] + 1);
    for (size_t k = 0; k < maps(0).size(); ++k) {
      const ElementArray slices = transform_axes(boxes, {maps(0)[k], AxisMap::identity(slice)}, threads);
      run_parallel(threads, ceil_divide(nodes_, step), [&](Tasks& tasks) {
        Order order(shape_.degrees.size());
        order[0] = k;
        while (const auto task = tasks.next()) {
          const size_t first = *task * step;
          const size_t count = std::min(step, nodes_ - first);
          descend(slices.part(first * slice, count * slice), count, 1, order, shape_.bound - k,
                  first * (table_.cells() / nodes_));
        }
      });
    }
  }

 private:
  const std::vector<AxisMap>& maps(size_t axis) const { return maps_.at(shape_.degrees[axis]); }

  /// `slab` has `done` points on the axes before `axis`. The orders on the others sum to less than `bound`.
  void descend(const ElementArray& slab, size_t done, size_t axis, Order& order, size_t bound, size_t cell) const {
    if (axis == order.size()) return store(slab, find_order(table_.orders_, order), cell);
    if (bound == 1) {
      std::vector<AxisMap> rest{AxisMap::identity(done)};
      for (size_t v = axis; v < order.size(); ++v) rest.push_back(maps(v)[0]);
      rest.push_back(AxisMap::identity(shape_.lanes));
      return store(transform_axes(slab, rest, 1), find_order(table_.orders_, order), cell);
    }
    const AxisMap after = AxisMap::identity(slab.size() / done / maps(axis)[0].inputs);
    for (size_t k = 0; k < std::min(bound, maps(axis).size()); ++k) {
      order[axis] = k;
      descend(transform_axes(slab, {AxisMap::identity(done), maps(axis)[k], after}, 1), done * nodes_, axis + 1, order,
              bound - k, cell);
    }
    order[axis] = 0;
  }

  /// Writes one derivative of the cells from `cell` on.
  void store(const ElementArray& values, size_t derivative, size_t cell) const {
    table_.cells_.write_entries(values, cell, derivative * shape_.lanes, shape_.lanes);
  }

  DerivativeTable& table_;
  const TableShape& shape_;
  size_t nodes_;
  /// By degree, then by order.
  std::map<std::uint64_t, std::vector<AxisMap>> maps_;
};

DerivativeTable::DerivativeTable(const SharedArithmetic& ring, const ElementArray& boxes, const TableShape& shape,
                                 const ElementList& nodes, unsigned threads)
    : orders_(derivative_orders(shape.degrees, shape.bound)) {
  MPEVAL_ASSERT(!nodes.empty() && shape.bound >= 1 && boxes.width() == ring->width());
  const Phase phase("tables");
  const size_t cells = box_size(std::vector<std::uint64_t>(shape.degrees.size(), nodes.size() / ring->width() - 1));
  cells_ = CellArray(ring->width(), boxes.word_bytes(), cells, orders_.size() * shape.lanes);
  Builder(*this, ring, shape, nodes).build(boxes, threads);
}

MapCost DerivativeTable::cost(const SharedArithmetic& ring, size_t word_bytes, const TableShape& shape, double nodes,
                              unsigned threads) {
  const Costs& price = costs(ring->isa());
  const std::vector<double> counts = count_orders(shape.degrees, shape.bound);
  const double element = static_cast<double>(ring->width()) * word_bytes;
  const double slabs = std::ceil(nodes / slab_nodes(shape, nodes));
  const double workers = std::min<double>(threads, slabs);
  double size = shape.lanes;
  for (const std::uint64_t degree : shape.degrees) size *= degree + 1.0;
  MapCost total;
  for (size_t v = 0; v < shape.degrees.size(); ++v) {
    const double length = shape.degrees[v] + 1.0;
    const double fibres = size / length * counts[v + 1];
    const AxisJob job = axis_job(*ring, shape, nodes, length, fibres);
    MapCost map = matrix_map_cost(*ring, nodes, length, fibres);
    if (shape.bound == 1 || !takes_matrices(ring, nodes, length, job)) {
      map = evaluation_cost(ring, nodes, length, job);
      if (shape.bound > 1) map.seconds += ring->multiply_seconds(length * fibres);
    }
    // Short axes share a pass through memory, until their lengths multiply to about 2^6.
    constexpr double bits_per_pass = 6;
    const double passes = std::min(std::log2(std::max({length, nodes, 2.0})) / bits_per_pass, 1.0);
    const double copies = passes * fibres * (length + nodes) * ring->width() * price.word_move();
    size *= nodes / length;
    // Fitted: the set-up of transform_axes(), which runs once per slab and order.
    constexpr double setup_calls = 400;
    total.seconds += (map.seconds + copies + counts[v + 1] * slabs * setup_calls * price.call) / workers;
    total.bytes += map.bytes * std::min<double>(shape.bound, length) + (v == 0 ? size * element : 0);
  }
  const double bytes = size * counts.back() * element;
  // The copies of a slab that a worker holds: one per axis on its way down, or else those of a single transform.
  const double arrays = shape.bound == 1 ? 3 : shape.degrees.size() + 1;
  total.seconds += bytes * (price.fresh_byte + price.word_move() / word_bytes) / workers;
  // An Order is a vector: three words, and two of the allocator's.
  constexpr double vector_words = 5;
  total.bytes += bytes + workers * arrays * slab_nodes(shape, nodes) * slice_size(shape, nodes) * element +
                 counts.back() * sizeof(size_t) * (shape.degrees.size() + vector_words);
  return total;
}

}  // namespace mpeval
