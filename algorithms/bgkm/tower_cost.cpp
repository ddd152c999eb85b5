// The time and memory that a tower takes.
#include <algorithm>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/matrix.hpp"
#include "algorithms/bgkm/digit_map.hpp"
#include "algorithms/bgkm/hermite.hpp"
#include "algorithms/bgkm/tower.hpp"

namespace mpeval::bgkm {
namespace {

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

/// One call of a matrix_map() on n columns. With one cell, it is the identity.
double product_seconds(const Arithmetic& ring, double outputs, double inputs, double n) {
  if (outputs * inputs == 1) return n * ring.width() * costs(ring.isa()).call / 16;
  const MatrixCost cost = ring.matrix_cost(inputs);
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

/// It stays in the second-level cache if that leaves enough points to fill the vectors.
size_t Tower::batch_size(size_t points, const Settings& settings) const {
  const double most_words = std::min<double>(1 << 22, settings.memory / 32.0 / settings.threads);
  size_t batch = 1024;
  while (batch > 1 && batch_words(*this, batch) > (batch > 64 ? std::min<double>(1 << 17, most_words) : most_words))
    batch /= 2;
  return std::clamp<size_t>(ceil_divide(points, settings.threads), 1, batch);
}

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

}  // namespace mpeval::bgkm
