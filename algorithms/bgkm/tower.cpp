#include "algorithms/bgkm/tower.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algebra/costs.hpp"
#include "algebra/derivatives/hermite.hpp"
#include "algebra/matrices/matrix.hpp"
#include "algebra/rings/subfields.hpp"

namespace mpeval::bgkm {
namespace {

/// The nodes are listed, and a product of two digits must fit in a word.
constexpr double largest_field = 1 << 26;
/// So that a cell's number fits in a word whatever the memory limit is.
constexpr double largest_array = 0x1p60;
constexpr std::uint64_t greatest_depth = 64;

/// The points of each field that `batch` points of the ring lead to. Repeated ones are merged but in the last field.
std::vector<double> point_counts(const Tower& tower, double batch) {
  std::vector<double> counts{batch};
  for (size_t i = 1; i < tower.levels(); ++i) {
    const double space = std::pow(tower.p, static_cast<double>(tower.field_degrees[i] * tower.degrees.size()));
    counts.push_back(std::min(counts.back() * tower.nodes[i - 1], space));
  }
  return counts;
}

double count_below(const Tower& tower, size_t bound) { return count_orders(tower.degrees, bound).back(); }

/// The words that a thread holds for a batch.
double batch_words(const Tower& tower, double batch) {
  const std::vector<double> points = point_counts(tower, batch);
  const double n = tower.degrees.size();
  const double series = tower.multiplicity == 1 ? 0 : count_below(tower, tower.multiplicity) + 1;
  double words = 0;
  for (size_t i = 0; i < tower.levels(); ++i) {
    const double values = count_below(tower, tower.order_bound(i + 1)) * tower.polynomials * tower.components();
    const double rows = (n + series) * tower.multiplicity + (tower.levels() == 1 ? values + 1 : 2 * values + 2 * n + 8);
    words += points[i] * (tower.nodes[i] * rows + n + 3.0 * tower.field_degrees[i]) * tower.stand_in(i + 1).width();
  }
  return words;
}

/// One call of a matrix_map() on n columns.
double product_seconds(const Arithmetic& ring, double outputs, double inputs, double n) {
  const MatrixCost cost = matrix_cost(ring, inputs);
  const double by_matrix = outputs * inputs * cost.cell_seconds * std::max<double>(n, cost.batch / 4.0) +
                           n * (inputs * cost.input_seconds + outputs * cost.output_seconds) +
                           (inputs + outputs) * costs(ring.isa()).call;
  return std::min(by_matrix, outputs * inputs * ring.multiply_seconds(n));
}

/// What a level takes to be made, and to pass one batch of so many points.
struct LevelCost {
  MapCost making;
  double batch_seconds = 0;

  LevelCost(const Tower& tower, size_t i, double points, Isa isa) {
    const SharedArithmetic ring = make_arithmetic(tower.stand_in(i + 1), isa);
    const Costs& cost = costs(isa);
    const double n = tower.degrees.size();
    const double degree = tower.field_degrees[i];
    const double next_degree = tower.field_degrees[i + 1];
    const double digits = degree / tower.curve_degree;
    const double forms = degree / tower.common_degree();
    const double conditions = static_cast<double>(tower.nodes[i]) * tower.multiplicity;
    const double orders = count_below(tower, tower.order_bound(i));
    const double lanes = orders * tower.polynomials * tower.components();
    const double steps = count_below(tower, tower.multiplicity);
    const double maps = 3 * degree * digits * next_degree;
    const MapCost curves = matrix_map_cost(*ring, conditions, digits, 1);
    const MapCost weights = matrix_map_cost(*ring, forms, conditions, 1);
    making.seconds = hermite_weights_seconds(*ring, tower.nodes[i], tower.multiplicity, forms) + curves.seconds +
                     weights.seconds + (maps + 20 * orders * steps + 20000) * cost.call;
    making.bytes = curves.bytes + 2 * weights.bytes + 8 * maps + 24 * orders * steps;

    double jet_terms = 0;
    for (size_t bound = 2; bound <= tower.multiplicity; ++bound) jet_terms += count_below(tower, bound);
    const double on_curves = points * tower.nodes[i];
    const double width = ring->width();
    const double conversions =
        n * DigitMap::seconds(tower.p == 2, degree, digits * width, isa) +
        lanes * DigitMap::seconds(tower.p == 2, forms * next_degree, tower.stand_in(i).width(), isa);
    // Beyond the first level, about half the terms of the chain rule vanish.
    const double products = jet_terms * (2 + (i == 0 ? lanes : lanes / 2));
    const double copies = count_below(tower, tower.order_bound(i + 1)) * tower.polynomials * tower.components();
    batch_seconds = points * conversions / 2 + n * product_seconds(*ring, conditions, digits, points) +
                    products * ring->multiply_seconds(on_curves) +
                    lanes * (product_seconds(*ring, forms, conditions, points) + 20 * cost.call) +
                    on_curves * ((n + copies) * width / 10 + (i + 1 < tower.levels() ? 8 : 0)) * cost.call;
  }
};

Estimate predict(const Tower& tower, const Shape& shape, const Settings& settings) {
  const Costs& cost = costs(settings.isa);
  const RingSpec grid_field = tower.stand_in(tower.levels());
  const TableShape table = tower.table_shape();
  const MapCost building = DerivativeTable::cost(make_arithmetic(grid_field, settings.isa), grid_field.word_bytes(),
                                                 table, tower.grid_side(), settings.threads);
  const double boxes = static_cast<double>(box_size(tower.degrees)) * table.lanes * grid_field.element_bytes();
  const double batch = tower.batch_size(shape.points, settings);
  const double batches = std::ceil(shape.points / batch);
  const double search = tower.common_degree() == 1 ? 0 : 3 * std::pow(tower.p, tower.common_degree()) + 1024;
  Estimate total{building.seconds + shape.terms() * (cost.prepared_term + tower.components() * cost.call) +
                     make_arithmetic(shape.ring, settings.isa)->multiply_seconds(search),
                 building.bytes + boxes + tower.grid_side() * grid_field.width() * sizeof(Word) +
                     std::min<double>(batches, settings.threads) * sizeof(Word) * batch_words(tower, batch),
                 {}};
  const std::vector<double> points = point_counts(tower, batch);
  // A read waits longer the farther the table is from fitting in a cache.
  const double read = cost.call * std::clamp(std::log2(tower.table_bytes() / (1 << 21)) / 10, 0.0, 1.0);
  double batch_seconds = points.back() * tower.nodes.back() * read + 100 * cost.call;
  for (size_t i = 0; i < tower.levels(); ++i) {
    const LevelCost level(tower, i, points[i], settings.isa);
    total.seconds += level.making.seconds;
    total.bytes += level.making.bytes;
    batch_seconds += level.batch_seconds;
  }
  total.seconds += std::ceil(batches / settings.threads) * batch_seconds;
  return total;
}

/// The polynomial on a curve from the last field has at most (digits - 1) total_degree + 1 coefficients.
double nodes_needed(const Tower& tower, double total_degree) {
  const size_t digits = tower.field_degrees.back() / tower.curve_degree;
  return std::ceil(((digits - 1) * total_degree + 1) / tower.multiplicity);
}

Tower with_level(Tower tower, size_t degree, double nodes) {
  tower.field_degrees.push_back(degree);
  tower.nodes.push_back(static_cast<size_t>(nodes));
  return tower;
}

/// Each field is the smallest that has the nodes. With one level, a larger field is a candidate too if it shares a
/// larger subfield with the ring, since that leaves fewer components.
std::vector<Tower> complete(const Version& version, Tower tower, double total_degree) {
  const auto size = [&](size_t degree) { return std::pow(tower.p, degree); };
  if (version.depth > 0) {
    while (tower.levels() <= version.depth) {
      const double nodes = nodes_needed(tower, total_degree);
      size_t degree = 1;
      while (size(degree) < nodes) ++degree;
      if (size(degree) > largest_field) return {};
      tower = with_level(tower, degree, nodes);
    }
    return {tower};
  }
  std::vector<Tower> towers;
  const size_t ring_degree = tower.field_degrees[0];
  for (size_t degree = 1, shared = 0; size(degree) <= largest_field; ++degree) {
    const size_t common = std::gcd(ring_degree, degree);
    if (common <= shared || (version.stays_inside && (common != degree || degree == ring_degree))) continue;
    tower.curve_degree = version.allows_subfield ? common : 1;
    const double nodes = nodes_needed(tower, total_degree);
    if (nodes > size(degree)) continue;
    towers.push_back(with_level(tower, degree, nodes));
    shared = common;
  }
  return towers;
}

std::string describe_table(const Tower& tower) {
  const size_t degree = tower.field_degrees.back();
  return "its table has " + std::to_string(tower.p) + "^" + std::to_string(degree * tower.degrees.size()) +
         " cells over " + tower.field_name(degree) + " and takes " + describe_bytes(tower.table_bytes());
}

}  // namespace

size_t Tower::common_degree() const {
  return std::accumulate(field_degrees.begin(), field_degrees.end(), size_t{0},
                         [](size_t a, size_t b) { return std::gcd(a, b); });
}

RingSpec Tower::stand_in(size_t i) const {
  RingSpec ring{.characteristic = {p}, .is_field = true};
  if (field_degrees[i] == 1) return ring;
  ring.modulus = {1, 1};
  ring.modulus.resize(field_degrees[i]);
  return ring;
}

std::string Tower::field_name(size_t degree) const {
  std::string name = "GF(" + std::to_string(p);
  if (degree > 1) name.append("^").append(std::to_string(degree));
  return name + ")";
}

double Tower::grid_side() const { return std::pow(p, field_degrees.back()); }

double Tower::table_cells() const { return std::pow(grid_side(), degrees.size()); }

double Tower::table_bytes() const {
  // Counting the orders takes long with thousands of variables, and the cells alone are then far too many.
  const double orders = degrees.size() > 64 ? 1 : count_below(*this, order_bound(levels()));
  return std::min(table_cells() * orders * polynomials * components() * stand_in(levels()).element_bytes(), 1e300);
}

/// It stays in the second-level cache if that leaves enough points to fill the vectors.
size_t Tower::batch_size(size_t points, const Settings& settings) const {
  const double most_words = std::min<double>(1 << 22, settings.memory / 32.0 / settings.threads);
  size_t batch = 1024;
  while (batch > 1 && batch_words(*this, batch) > (batch > 64 ? std::min<double>(1 << 17, most_words) : most_words))
    batch /= 2;
  return std::clamp<size_t>(ceil_divide(points, settings.threads), 1, batch);
}

Candidates find_towers(const Version& version, const Shape& shape) {
  const auto refuse = [](std::string reason) { return Candidates{{}, std::move(reason)}; };
  const RingSpec& ring = shape.ring;
  if (!ring.is_field) return refuse("it needs a finite field, and this ring is not one");
  if (ring.characteristic.size() > 1 || ring.characteristic[0] > largest_field)
    return refuse("it needs a small characteristic p, below 2^26, since its table has at least p^n cells");
  if (version.depth > greatest_depth) return refuse("its --depth is at most " + std::to_string(greatest_depth));

  Tower start{.p = ring.characteristic[0], .field_degrees = {ring.degree()}, .polynomials = shape.supports.size()};
  const std::vector<std::uint64_t> degrees = shape.degrees();
  for (size_t v = 0; v < degrees.size(); ++v) {
    if (degrees[v] == 0) continue;
    start.variables.push_back(v);
    start.degrees.push_back(degrees[v]);
  }
  start.multiplicity = version.uses_derivatives ? std::max<size_t>(start.degrees.size(), 1) : 1;
  std::uint64_t total_degree = 0;
  for (const auto& support : shape.supports) total_degree = std::max(total_degree, support->total_degree());
  std::vector<Tower> towers = complete(version, start, total_degree);
  if (towers.empty()) {
    return refuse("total degree " + std::to_string(total_degree) + " needs more nodes on a curve than " +
                  (version.stays_inside ? "a proper subfield has" : "the limit of 2^26 on the grid's field allows"));
  }
  return {std::move(towers), {}};
}

Choice choose_tower(const Version& version, const Shape& shape, const Settings& settings) {
  const auto refuse = [](std::string reason) { return Choice{{}, {0, 0, std::move(reason)}}; };
  const auto [towers, refusal] = find_towers(version, shape);
  if (towers.empty()) return refuse(refusal);
  const double values = static_cast<double>(shape.points) * shape.supports.size() * shape.ring.element_bytes();
  const double room = std::min(settings.memory - values, largest_array);
  Choice best = refuse(describe_table(towers[0]) + ", and the limit (--memory) is " + describe_bytes(settings.memory));
  for (const Tower& tower : towers) {
    if (tower.table_bytes() > room) continue;
    const Estimate estimate = predict(tower, shape, settings);
    if (estimate.bytes <= room && (!best.estimate.refusal.empty() || estimate.seconds < best.estimate.seconds)) {
      best = {tower, estimate};
    } else if (&tower == towers.data()) {
      best = refuse(describe_table(tower) + "; in all it needs about " + describe_bytes(estimate.bytes + values) +
                    " of memory, and the limit (--memory) is " + describe_bytes(settings.memory));
    }
  }
  return best;
}

}  // namespace mpeval::bgkm
