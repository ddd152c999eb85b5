#include "bench/harness/inputs.hpp"

#include <algorithm>
#include <random>
#include <set>
#include <span>

#include "algebra/grids/columns.hpp"
#include "algebra/univariate/element_index.hpp"
#include "algebra/univariate/nodes.hpp"
#include "algorithms/bgkm/vandermonde.hpp"
#include "engine/point_set.hpp"
#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval::bench {
namespace {

/// Beyond this many coordinates, a layout is planned for as if it were random.
constexpr double most_shown_coordinates = 1 << 24;

void draw_bits(std::span<Word> words, size_t bits, std::mt19937_64& generator) {
  for (Word& word : words) word = generator();
  words.back() >>= 64 * words.size() - bits;
}

bool is_less(std::span<const Word> a, std::span<const Word> b) {
  return a.size() < b.size() || std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

/// Rejection, because the standard's distributions differ between libraries and a seed should name one input.
void fill_uniformly(const RingSpec& ring, ElementArray& array, std::mt19937_64& generator) {
  const size_t part_bits = ring.is_binary() ? ring.degree() : ring.digit_bits();
  const size_t part_words = (part_bits + 63) / 64;
  const bool may_exceed = !ring.is_binary();
  std::vector<Word> element(ring.width());
  for (size_t i = 0; i < array.size(); ++i) {
    for (size_t first = 0; first < element.size(); first += part_words) {
      const std::span part(&element[first], part_words);
      do {
        draw_bits(part, part_bits, generator);
      } while (may_exceed && !is_less(part, ring.characteristic));
    }
    array.store(element.data(), i);
  }
}

Table random_points(const RingSpec& ring, size_t count, size_t variables, std::uint64_t seed) {
  // The complement keeps the points from repeating the coefficients.
  std::mt19937_64 generator(~seed);
  Table points(ring, count, variables);
  fill_uniformly(ring, points.cells, generator);
  return points;
}

/// Random and distinct in a field. In another ring they are its first elements, which the sweep's reader has checked.
ElementList separate_nodes(const RingSpec& ring, size_t count, std::mt19937_64& generator) {
  if (!ring.is_field) return first_elements(*make_arithmetic(ring, supported_isa()), count);
  ElementIndex seen(ring.width());
  ElementArray drawn(ring, 1);
  ElementList node(ring.width());
  while (seen.size() < count) {
    fill_uniformly(ring, drawn, generator);
    drawn.load(node.data(), 0);
    seen.insert(node.data());
  }
  return {seen[0], seen[0] + count * ring.width()};
}

void lay_out(Table& points, const Workload& workload) {
  const Layout layout = workload.layout;
  if (layout == Layout::powers)
    points = bgkm::digit_powers(workload.spec(), points, workload.degree + 1, points.columns, supported_isa());
  for (size_t row = 0; row < points.rows; ++row) {
    const size_t first = row * points.columns;
    if (layout == Layout::vertical && row > 0) points.cells.copy(first, points.cells, 0, 1);
    for (size_t v = 1; layout == Layout::line && v < points.columns; ++v) {
      points.cells.copy(first + v, points.cells, first, 1);
    }
  }
}

/// The reference pays for every term at every point, so large polynomials get fewer points.
std::set<size_t> sample_rows(const Workload& workload, size_t points, std::uint64_t seed) {
  const double words = static_cast<double>(workload.support.size()) * workload.polynomials * workload.spec().width();
  const size_t count = std::min(points, static_cast<size_t>(std::clamp((1 << 16) / words, 4.0, 64.0)));
  std::set<size_t> rows{0, points - 1};
  std::mt19937_64 generator(seed);
  while (rows.size() < count) rows.insert(generator() % points);
  return rows;
}

}  // namespace

double Inputs::bytes(size_t count) const {
  const double coefficients = static_cast<double>(workload_.support.size()) * workload_.polynomials;
  return (coefficients + static_cast<double>(count) * workload_.support.variables()) * workload_.spec().element_bytes();
}

const Polynomials& Inputs::polynomials() {
  if (polynomials_) return *polynomials_;
  std::mt19937_64 generator(seed_);
  Polynomials made{workload_.spec(), {}};
  const auto support = std::make_shared<const Support>(workload_.support);
  while (made.members.size() < workload_.polynomials) {
    ElementArray coefficients(made.ring, support->size());
    fill_uniformly(made.ring, coefficients, generator);
    made.members.emplace_back(support, std::move(coefficients));
  }
  return polynomials_.emplace(std::move(made));
}

const Table& Inputs::points(size_t count) {
  if (const auto known = points_.find(count); known != points_.end()) return known->second;
  const size_t variables = workload_.support.variables();
  Table table;
  if (workload_.grid) {
    table = Table(workload_.spec(), count, variables);
    GridPoints(grid()).load(table, 0, 0, count);
  } else {
    table = random_points(workload_.spec(), count, variables, seed_);
    lay_out(table, workload_);
  }
  return points_[count] = std::move(table);
}

const GridSpec& Inputs::grid() {
  if (grid_) return *grid_;
  const RingSpec& ring = workload_.spec();
  GridSpec made{std::make_shared<const Support>(workload_.grid.value()), {}};
  const std::vector<std::uint64_t> last = made.indices->degrees();
  if (workload_.interpolates()) {
    std::mt19937_64 generator(~seed_);
    for (const std::uint64_t degree : last) made.nodes.push_back(separate_nodes(ring, degree + 1, generator));
    return grid_.emplace(std::move(made));
  }
  const Table nodes = random_points(ring, std::ranges::max(last) + 1, last.size(), seed_);
  for (size_t v = 0; v < last.size(); ++v) {
    nodes.load_column(made.nodes.emplace_back((last[v] + 1) * ring.width()).data(), v, 0, last[v] + 1);
  }
  return grid_.emplace(std::move(made));
}

const Table& Inputs::values() {
  if (values_) return *values_;
  std::mt19937_64 generator(seed_);
  Table made(workload_.spec(), workload_.points, workload_.polynomials);
  fill_uniformly(workload_.spec(), made.cells, generator);
  return values_.emplace(std::move(made));
}

Table Inputs::roots() const {
  return random_points(workload_.spec(), sample_rows(workload_, workload_.points, seed_).size(), 1, scramble(seed_));
}

ElementList Inputs::modulus() const {
  const SharedArithmetic ring = make_arithmetic(workload_.spec(), supported_isa());
  const size_t width = ring->width();
  const ElementList known = words_of(roots().cells);
  // A random monic polynomial stands at the top, and each product with x - root extends it by a lower coefficient.
  ElementList all = words_of(random_points(workload_.spec(), workload_.points, 1, ~seed_).cells);
  all.insert(all.end(), ring->one(), ring->one() + width);
  std::fill_n(all.begin(), known.size(), 0);
  ElementList product(workload_.points * width);
  for (size_t i = 0; i < known.size(); i += width) {
    ring->scale(product.data(), &all[width], &known[i], workload_.points);
    ring->subtract(all.data(), all.data(), product.data(), workload_.points);
  }
  all.resize(product.size());
  return all;
}

Shape Inputs::shape(size_t count) {
  const auto support = std::make_shared<const Support>(workload_.support);
  Shape shape{workload_.spec(), std::vector(workload_.polynomials, support), count};
  if (workload_.grid) {
    shape.grid = &*workload_.grid;
  } else if (workload_.layout != Layout::random && 1.0 * count * support->variables() <= most_shown_coordinates) {
    shape.coordinates = &points(count);
  }
  return shape;
}

Table Inputs::point(size_t row, size_t count) {
  Table one(workload_.spec(), 1, workload_.support.variables());
  if (workload_.grid) {
    GridPoints(grid()).load(one, 0, row, 1);
  } else {
    TablePoints(points(count)).load(one, 0, row, 1);
  }
  return one;
}

const Table& Inputs::expected(size_t row, size_t count) {
  if (const auto known = expected_.find(row); known != expected_.end()) return known->second;
  return expected_[row] = reference::evaluate(polynomials(), point(row, count));
}

void Inputs::compare(const Table& wanted, const Table& values, size_t row, std::string_view contender) const {
  if (wanted.cells == values.cells.part(row * values.columns, values.columns)) return;
  throw VerificationError(std::string(contender) + " on " + std::to_string(workload_.support.size()) + " terms over " +
                          workload_.ring_text + " differs from the reference at point " + std::to_string(row) + " of " +
                          std::to_string(values.rows) + ", with seed " + std::to_string(seed_));
}

size_t Inputs::verify(const Table& values, std::string_view contender) {
  const std::set<size_t> rows = sample_rows(workload_, values.rows, seed_);
  for (const size_t row : rows) compare(expected(row, values.rows), values, row, contender);
  return rows.size();
}

size_t Inputs::verify_interpolation(const Table& coefficients, std::string_view contender) {
  const Polynomials found = polynomials_of(workload_.spec(), grid().indices, copy_of(coefficients));
  const std::set<size_t> rows = sample_rows(workload_, workload_.points, seed_);
  for (const size_t row : rows)
    compare(reference::evaluate(found, point(row, workload_.points)), values(), row, contender);
  return rows.size();
}

size_t Inputs::verify_composition(const Table& coefficients, std::string_view contender) {
  const Table xs = roots();
  const auto support = std::make_shared<const Support>(Support::box({workload_.points - 1}));
  const auto at_roots = [&](const Table& columns) {
    return reference::evaluate(polynomials_of(workload_.spec(), support, copy_of(columns)), xs);
  };
  if (reference::evaluate(polynomials(), at_roots(points(workload_.points))) == at_roots(coefficients)) return xs.rows;
  throw VerificationError(std::string(contender) + " composes " + std::to_string(workload_.support.size()) +
                          " terms over " + workload_.ring_text + " wrongly modulo a polynomial of degree " +
                          std::to_string(workload_.points) + ", with seed " + std::to_string(seed_));
}

}  // namespace mpeval::bench
