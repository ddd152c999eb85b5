#include "algorithms/yates/cost.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algebra/grids/axis_transform.hpp"
#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/point_batches.hpp"
#include "algorithms/yates/coefficient_box.hpp"

namespace mpeval::yates {
namespace {

/// Of one axis's map.
constexpr double largest_map_bytes = 0x1p31;
/// The maps of a grid beyond any memory are not priced.
constexpr double largest_grid = 0x1p60;
/// The fewest fibres that keep a thread busy.
constexpr double tile_fibres = 16;
/// Fitted: tiles of a longer axis of a larger array are gathered from beyond the caches, at half a call per word.
constexpr double cached_length = 1024;
constexpr double cached_elements = 0x1p21;
constexpr double uncached_word_calls = 0.5;
/// Fitted: the set-up of an axis or of a part of the terms, in calls.
constexpr double setup_calls = 1000;
/// Over the terms: one to find the exponents or to halve them, and one to copy the coefficients.
constexpr double passes_per_part = 2;

double product_of(const std::vector<double>& lengths) {
  return std::accumulate(lengths.begin(), lengths.end(), 1.0, std::multiplies());
}

/// The axes' maps are held together, but their tiles only one axis after another.
struct Axes {
  const Arithmetic& ring;
  const Settings& settings;
  double seconds = 0;
  double map_bytes = 0;
  double most_tile_bytes = 0;

  void add(const MapCost& map, double length, double fibres) {
    const double threads = std::clamp<double>(fibres / tile_fibres, 1, settings.threads);
    const Costs& cost = costs(settings.isa);
    const bool is_cached = length <= cached_length || length * fibres <= cached_elements;
    const double copy = is_cached ? cost.word_move() : uncached_word_calls * cost.call;
    seconds += (map.seconds + length * fibres * ring.width() * copy) / threads + setup_calls * cost.call;
    map_bytes += threads * map.bytes;
    most_tile_bytes = std::max(most_tile_bytes, threads * tile_bytes(ring, length, fibres / threads));
  }
  Estimate total() const { return {seconds, map_bytes + most_tile_bytes}; }
};

}  // namespace

std::vector<double> lengths_of(const std::vector<std::uint64_t>& degrees) {
  std::vector<double> lengths(degrees.size());
  std::ranges::transform(degrees, lengths.begin(), [](double degree) { return degree + 1; });
  return lengths;
}

bool is_compact(const std::vector<double>& lengths, const std::vector<double>& nodes, double terms) {
  // The coefficients that a box may have: per point, per term, and in any case.
  constexpr double per_point = 2;
  constexpr double per_term = 4;
  constexpr double least = 4096;
  return product_of(lengths) <= per_point * product_of(nodes) + per_term * terms + least;
}

AxisJob axis_job(double fibres, const Settings& settings) {
  return {fibres, scratch_bytes(settings, largest_map_bytes)};
}

Estimate estimate(const Shape& shape, const Settings& settings) {
  const SharedArithmetic ring = make_arithmetic(shape.ring, settings.isa);
  const Costs& cost = costs(settings.isa);
  const double columns = shape.supports.size();
  const double terms = std::max(shape.terms(), 1.0);
  const std::vector<double> nodes = lengths_of(shape.grid->degrees());
  const double grid = product_of(nodes);
  const double row_bytes = columns * shape.ring.element_bytes();
  if (grid > largest_grid) return {HUGE_VAL, (std::min(grid, 1e300) - shape.points) * row_bytes};

  // One box is used as it is, or copied if the polynomials are several. Other terms are gathered one by one.
  const bool is_dense = yates::is_dense(shape.supports);
  std::vector<double> degrees = lengths_of(shape.degrees());
  if (ring->is_field() && !is_dense) {
    // As the terms are gathered, x^q becomes x.
    for (double& degree : degrees) degree = std::min<double>(degree, ring->size());
  }
  // Each part of a sparse polynomial is given as many exponents per variable as fit.
  std::vector<double> lengths = degrees;
  double parts = 1;
  for (; !is_dense; parts *= 2) {
    for (double& length : lengths) length = std::min(length, std::ceil(terms / parts));
    if (is_compact(lengths, nodes, terms / parts)) break;
  }
  const std::vector<double> fibres = fibre_counts(lengths, nodes);
  Axes axes{*ring, settings};
  for (size_t v = 0; v < nodes.size(); ++v) {
    if (nodes[v] == 1 && degrees[v] == 1) continue;
    const double count = fibres[v] * columns;
    const MapCost map = sparse_evaluation_cost(ring, nodes[v], lengths[v], degrees[v] - 1, axis_job(count, settings));
    axes.add(map, std::max(nodes[v], lengths[v]), count);
  }
  Estimate result = axes.total();
  // Square maps work in place. Each halving of the terms holds the values of one half.
  const double rows = (lengths == nodes ? 1 : 2) * std::max(grid, product_of(lengths)) + std::log2(parts) * grid;
  // The last array is the values, unless they are selected from it.
  const double selected = shape.grid->kind() == Support::Kind::box ? 0 : shape.grid->size();
  result.bytes += (selected == 0 ? rows - grid : rows) * row_bytes;
  const double placed = is_dense ? 0 : passes_per_part * terms * (1 + std::log2(parts));
  const double copied = is_dense && columns > 1 ? terms * ring->width() : 0;
  result.seconds = copied * cost.word_move() +
                   parts * (result.seconds + rows * row_bytes * cost.fresh_byte + setup_calls * cost.call) +
                   (placed + selected) * cost.prepared_term;
  return result;
}

Interpolation::Interpolation(const RingSpec& spec, const GridSpec& grid, size_t columns, const Settings& settings) {
  const SharedArithmetic ring = make_arithmetic(spec, settings.isa);
  const double cells = static_cast<double>(grid.indices->size()) * columns;
  Axes axes{*ring, settings};
  for (const ElementList& nodes : grid.nodes) {
    const double length = static_cast<double>(nodes.size()) / spec.width();
    maps.push_back(plan_interpolation(ring, nodes, axis_job(cells / length, settings)));
    axes.add(maps.back().cost, length, cells / length);
  }
  estimate = axes.total();
  estimate.bytes += cells * spec.element_bytes();
}

}  // namespace mpeval::yates
