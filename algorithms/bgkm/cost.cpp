#include "algorithms/bgkm/cost.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/point_batches.hpp"
#include "algebra/rings/matrix.hpp"

namespace mpeval::bgkm {
namespace {

/// So that a cell's number fits in a word whatever the memory limit is.
constexpr double largest_array = 0x1p60;

/// For each level, the most points that so many of the ring lead to, once repeated ones are merged.
std::vector<double> point_counts(const Tower& tower, double points) {
  std::vector<double> counts{points};
  for (size_t i = 1; i < tower.levels(); ++i) {
    const double space = std::pow(tower.p, static_cast<double>(tower.field_degrees[i] * tower.degrees.size()));
    counts.push_back(std::min(counts.back() * tower.nodes[i - 1], space));
  }
  return counts;
}

double count_below(const Tower& tower, size_t bound) { return count_orders(tower.degrees, bound).back(); }

/// The derivatives of all the lanes at a point of field i.
double entries(const Tower& tower, size_t i) {
  return count_below(tower, tower.order_bound(i)) * tower.polynomials * tower.components();
}

/// The words that a thread holds for each point of a batch at level i.
double batch_words(const Tower& tower, size_t i) {
  constexpr double digit_copies = 3;  // Of a point's coordinate, on its way to the next field.
  const double n = tower.degrees.size();
  const double series = tower.multiplicity == 1 ? 0 : count_below(tower, tower.multiplicity) + 1;
  const double rows = (n + series) * tower.multiplicity + entries(tower, i + 1) + 1 + (i + 1 < tower.levels() ? n : 0);
  return (tower.nodes[i] * rows + digit_copies * tower.field_degrees[i]) * tower.stand_in(i + 1).width() +
         (n + entries(tower, i)) * tower.stand_in(i).width();
}

/// What the merged points of so many of the ring take: every level's index, and the derivatives of two levels.
double merged_bytes(const Tower& tower, double points) {
  // While an ElementIndex grows, it has so many copies of a point, and so many slots for it.
  constexpr double copies = 3;
  constexpr double slots = 10;
  const std::vector<double> counts = point_counts(tower, points);
  double indices = 0;
  double derivatives = 0;
  double before = 0;
  for (size_t i = 1; i < tower.levels(); ++i) {
    const RingSpec field = tower.stand_in(i);
    indices += counts[i] * (copies * tower.degrees.size() * field.width() + slots) * sizeof(Word);
    const double own = counts[i] * entries(tower, i) * field.element_bytes();
    derivatives = std::max(derivatives, own + std::exchange(before, own));
  }
  return indices + derivatives;
}

/// One call of a matrix_map() on n columns. With one cell, it is the identity.
double product_seconds(const Arithmetic& ring, double outputs, double inputs, double n) {
  constexpr double copies_per_call = 16;  // Fitted, in words.
  constexpr double least_share = 0.25;    // Fitted: no product is quicker than one on this share of a full batch.
  if (outputs * inputs == 1) return n * ring.width() * costs(ring.isa()).call / copies_per_call;
  const MatrixCost cost = ring.matrix_cost(inputs);
  const double by_matrix = outputs * inputs * cost.cell_seconds * std::max<double>(n, least_share * cost.batch) +
                           n * (inputs * cost.input_seconds + outputs * cost.output_seconds) +
                           (inputs + outputs) * costs(ring.isa()).call;
  return std::min(by_matrix, outputs * inputs * ring.multiply_seconds(n));
}

/// Of hermite_weights(). Beside the forms' own passes, the vanishing polynomial is made and expanded to twice the
/// order.
double hermite_seconds(const Arithmetic& ring, double nodes, double multiplicity, double forms) {
  constexpr double vanishing_passes = 1.5;
  const double conditions = nodes * multiplicity;
  return conditions * ((forms + vanishing_passes) * ring.multiply_seconds(conditions / 2) +
                       (forms + 2) * multiplicity * ring.multiply_seconds(nodes));
}

/// Of DigitMap::apply(), per column. All its factors are fitted.
double digit_map_seconds(bool is_binary, double input_digits, double output_words, const Costs& cost) {
  constexpr double moves_per_call = 16;
  constexpr double moves_per_bit = 0.5;
  constexpr double terms_per_cell = 0.5;
  const double moves = (is_binary ? moves_per_bit : 1) * input_digits + output_words;
  return moves * cost.call / moves_per_call +
         (is_binary ? 0 : input_digits * output_words * terms_per_cell * cost.double_term);
}

/// What a level takes to be made, and to pass one batch of so many points.
struct LevelCost {
  MapCost making;
  double batch_seconds = 0;

  LevelCost(const Tower& tower, size_t i, double points, Isa isa) {
    constexpr double digit_maps = 3;  // Fitted: the matrices of digits that a level works out.
    constexpr double rule_words = 3;  // A term of the chain rule.
    // Fitted, in calls: the level's set-up, finding a term of the chain rule, and a lane's set-up.
    constexpr double setup_calls = 20000;
    constexpr double rule_calls = 20;
    constexpr double lane_calls = 20;
    constexpr double merge_calls = 5;  // An estimate, to merge a point and to find it again.
    const SharedArithmetic ring = make_arithmetic(tower.stand_in(i + 1), isa);
    const Costs& cost = costs(isa);
    const double n = tower.degrees.size();
    const double degree = tower.field_degrees[i];
    const double next_degree = tower.field_degrees[i + 1];
    const double digits = degree / tower.curve_degree;
    const double forms = degree / tower.common_degree();
    const double conditions = static_cast<double>(tower.nodes[i]) * tower.multiplicity;
    const double orders = count_below(tower, tower.order_bound(i));
    const double lanes = entries(tower, i);
    const double steps = count_below(tower, tower.multiplicity);
    const double maps = digit_maps * degree * digits * next_degree;
    const MapCost curves = matrix_map_cost(*ring, conditions, digits, 1);
    const MapCost weights = matrix_map_cost(*ring, forms, conditions, 1);
    making.seconds = hermite_seconds(*ring, tower.nodes[i], tower.multiplicity, forms) + curves.seconds +
                     weights.seconds + (maps + rule_calls * orders * steps + setup_calls) * cost.call;
    making.bytes = curves.bytes + 2 * weights.bytes + sizeof(Word) * (maps + rule_words * orders * steps);

    double jet_terms = 0;
    for (size_t bound = 2; bound <= tower.multiplicity; ++bound) jet_terms += count_below(tower, bound);
    const double on_curves = points * tower.nodes[i];
    const double width = ring->width();
    // Where the curves' points are merged, the curves are drawn twice.
    const bool merges = i + 1 < tower.levels();
    const double drawn = merges ? 2 * n : n;
    const double conversions =
        drawn * digit_map_seconds(tower.p == 2, degree, digits * width, cost) +
        lanes * digit_map_seconds(tower.p == 2, forms * next_degree, tower.stand_in(i).width(), cost);
    // Beyond the first level, about half the terms of the chain rule vanish. The curves' own powers take two lanes.
    const double products = jet_terms * (2 + (i == 0 ? lanes : lanes / 2));
    batch_seconds = points * conversions + drawn * product_seconds(*ring, conditions, digits, points) +
                    products * ring->multiply_seconds(on_curves) +
                    lanes * (product_seconds(*ring, forms, conditions, points) + lane_calls * cost.call) +
                    on_curves * ((drawn + entries(tower, i + 1)) * width * cost.word_move() +
                                 (merges ? merge_calls * cost.call : 0));
  }
};

/// But for the memory of the merged points.
Estimate predict(const Tower& tower, const Shape& shape, const Settings& settings) {
  // Fitted: the products that find a subfield's generator, per element and in any case; a batch's set-up, in calls.
  constexpr double search_products = 3;
  constexpr double least_search = 1024;
  constexpr double batch_calls = 100;
  // Fitted: a read's wait grows from nothing, for a table in the cache, to a call so many doublings later.
  constexpr double cache_bytes = 1 << 21;
  constexpr double doublings = 10;
  const Costs& cost = costs(settings.isa);
  const RingSpec grid_field = tower.stand_in(tower.levels());
  const SharedArithmetic grid_ring = make_arithmetic(grid_field, settings.isa);
  const TableShape table = tower.table_shape();
  const MapCost building =
      DerivativeTable::cost(grid_ring, grid_field.word_bytes(), table, tower.grid_side(), settings.threads);
  const double boxes = static_cast<double>(box_size(tower.degrees)) * table.lanes * grid_field.element_bytes();
  const double search =
      tower.common_degree() == 1 ? 0 : search_products * std::pow(tower.p, tower.common_degree()) + least_search;
  Estimate total{building.seconds + shape.terms() * (cost.prepared_term + tower.components() * cost.call) +
                     make_arithmetic(shape.ring, settings.isa)->multiply_seconds(search),
                 building.bytes + boxes + tower.grid_side() * grid_field.width() * sizeof(Word),
                 {}};
  double length = tower.grid_side();
  for (const double degree : tower.degrees) length = std::max(length, degree + 1);
  const double fibres = std::max<double>(tower.table_cells(), box_size(tower.degrees)) * table.lanes / length;
  total.bytes += settings.threads * tile_bytes(*grid_ring, length, fibres / settings.threads);
  const double group = group_size(tower, shape.points);
  const std::vector<double> points = point_counts(tower, group);
  const double read = cost.call * std::clamp(std::log2(tower.table_bytes() / cache_bytes) / doublings, 0.0, 1.0);
  double scratch = 0;
  for (size_t i = 0; i < tower.levels(); ++i) {
    const double batch = batch_size(tower, i, std::min(points[i], largest_array), settings);
    const double batches = std::ceil(points[i] / batch);
    const LevelCost level(tower, i, batch, settings.isa);
    const double batch_seconds =
        level.batch_seconds + batch_calls * cost.call + (i + 1 == tower.levels() ? batch * tower.nodes[i] * read : 0);
    total.seconds +=
        level.making.seconds + shape.points / group * std::ceil(batches / settings.threads) * batch_seconds;
    total.bytes += level.making.bytes;
    scratch = std::max(scratch, std::min<double>(batches, settings.threads) * batch * batch_words(tower, i));
  }
  total.bytes += scratch * sizeof(Word);
  return total;
}

/// Gives the merged points their memory, and predicts with that. Where not all of them fit beside the job's own points,
/// they get half of what is left, and the rest is for a batch of those.
Estimate fit_into(double room, Tower& tower, const Shape& shape, const Settings& settings) {
  Estimate estimate = predict(tower, shape, settings);
  if (tower.levels() == 1) return estimate;
  const double left = room - estimate.bytes;
  const double whole = merged_bytes(tower, shape.points);
  const double held =
      static_cast<double>(shape.points) * (shape.variables() + tower.polynomials) * shape.ring.element_bytes();
  tower.merging_bytes = whole + held <= left ? std::max(whole, left / 2) : left / 2;
  const size_t group = group_size(tower, shape.points);
  if (group < shape.points) estimate = predict(tower, shape, settings);
  estimate.bytes += merged_bytes(tower, group);
  return estimate;
}

std::string describe_table(const Tower& tower) {
  const size_t degree = tower.field_degrees.back();
  return "its table has " + std::to_string(tower.p) + "^" + std::to_string(degree * tower.degrees.size()) +
         " cells over " + tower.field_name(degree) + " and takes " + describe_bytes(tower.table_bytes());
}

}  // namespace

std::uint64_t Tower::cells_per_point() const {
  std::uint64_t reads = nodes[0];
  for (size_t i = 1; i < levels(); ++i) {
    // Each point over field i goes down once.
    const std::uint64_t points = box_size(std::vector(field_degrees[i] * variables.size(), p - 1));
    reads = saturating_multiply(std::min(reads, points), nodes[i]);
  }
  return reads;
}

double Tower::table_bytes() const {
  // Counting the orders takes long with thousands of variables, and the cells alone are then far too many.
  const double orders = degrees.size() > 64 ? 1 : count_below(*this, order_bound(levels()));
  return std::min(table_cells() * orders * polynomials * components() * stand_in(levels()).element_bytes(), 1e300);
}

size_t group_size(const Tower& tower, size_t points) {
  size_t group = std::max<size_t>(points, 1);
  while (group > 1 && merged_bytes(tower, group) > tower.merging_bytes) group = ceil_divide(group, 2);
  return group;
}

size_t batch_size(const Tower& tower, size_t level, size_t points, const Settings& settings) {
  // A batch stays in the second-level cache if that leaves enough points to fill the vectors.
  constexpr size_t full_batch = 1024;
  constexpr size_t vector_batch = 64;
  constexpr double cached_bytes = 1 << 20;
  constexpr double most_bytes = 1 << 25;
  const auto room = [&](size_t batch) {
    return scratch_bytes(settings, batch > vector_batch ? cached_bytes : most_bytes);
  };
  const double bytes = sizeof(Word) * batch_words(tower, level);
  size_t batch = full_batch;
  while (batch > 1 && batch * bytes > room(batch)) batch /= 2;
  return std::clamp<size_t>(ceil_divide(points, settings.threads), 1, batch);
}

Choice choose_tower(const Version& version, const Shape& shape, const Settings& settings) {
  const auto refuse = [](std::string reason) { return Choice{{}, {0, 0, std::move(reason)}}; };
  auto [towers, refusal] = find_towers(version, shape);
  if (towers.empty()) return refuse(refusal);
  const double values = shape.value_bytes();
  const double room = std::min(settings.memory - values, largest_array);
  Choice best =
      refuse(describe_table(towers[0]) + ", and the limit (Options::memory) is " + describe_bytes(settings.memory));
  for (Tower& tower : towers) {
    if (tower.table_bytes() > room) continue;
    const Estimate estimate = fit_into(room, tower, shape, settings);
    if (estimate.bytes <= room && (!best.estimate.refusal.empty() || estimate.seconds < best.estimate.seconds)) {
      best = {tower, estimate};
      if (tower.is_as_published) break;
    } else if (&tower == towers.data()) {
      best = refuse(describe_table(tower) + "; in all it needs about " + describe_bytes(estimate.bytes + values) +
                    " of memory, and the limit (Options::memory) is " + describe_bytes(settings.memory));
    }
  }
  return best;
}

}  // namespace mpeval::bgkm
