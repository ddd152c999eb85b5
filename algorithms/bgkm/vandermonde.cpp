#include "algorithms/bgkm/vandermonde.hpp"

#include <algorithm>
#include <map>

#include "algebra/univariate/nodes.hpp"
#include "algorithms/bgkm/hermite.hpp"
#include "algorithms/bgkm/level.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bgkm {

Table digit_powers(const RingSpec& spec, const Table& xs, std::uint64_t base, size_t digits, Isa isa) {
  constexpr size_t run = 1024;
  const SharedArithmetic ring = make_arithmetic(spec, isa);
  Table points(spec, xs.rows, digits);
  ElementList power(run * spec.width());
  ElementList square(power.size());
  for (size_t first = 0; first < xs.rows; first += run) {
    const size_t count = std::min(run, xs.rows - first);
    xs.load_column(power.data(), 0, first, count);
    for (size_t v = digits; v-- > 0;) {
      points.store_column(power.data(), v, first, count);
      square.swap(power);
      ring->fill(power.data(), ring->one(), count);
      for (std::uint64_t exponent = base; exponent != 0 && v > 0; exponent /= 2) {
        if (exponent % 2 == 1) ring->multiply(power.data(), power.data(), square.data(), count);
        ring->multiply(square.data(), square.data(), square.data(), count);
      }
    }
  }
  return points;
}

// Row x of V is every monomial of the box at digit_powers(x), B is the same on the grid, and row x of A is the
// interpolation along x's curve.
Factors factor_vandermonde(const RingSpec& spec, const Table& generators, std::uint64_t base, size_t power,
                           bool allows_subfield, const Settings& settings) {
  const Shape shape{spec, {std::make_shared<const Support>(Support::box(std::vector(power, base - 1)))}};
  const Candidates found = find_towers({.allows_subfield = allows_subfield, .stays_inside = true}, shape);
  if (found.towers.empty()) throw LimitError("the matrix cannot be factored: " + found.refusal);
  const Tower& tower = found.towers[0];
  if (tower.table_cells() > 0x1p63) throw LimitError("the Kronecker power would have more than 2^63 rows");
  const size_t width = spec.width();
  const size_t nodes = tower.nodes[0];
  check_memory("the factorisation", (tower.grid_side() * base + generators.rows * (nodes + 1.0 + power)) * 32 * width,
               settings.memory);

  const std::vector<FieldOver> fields = make_fields(tower, spec, settings.isa);
  const Arithmetic& ring = *fields[0].ring();
  const Arithmetic& small = *fields[1].ring();
  ElementList subfield(small.size() * width);
  fields[1].split_into(fields[0]).apply(subfield.data(), first_elements(small, small.size()).data(), small.size());
  Factors factors{Table(spec, small.size(), base), {0}, {}, {}};
  factors.block.cells.store(hasse_matrix(ring, subfield, base, 1).data(), 0, factors.block.cells.size());
  subfield.resize(nodes * width);
  const ElementList weights =
      hermite_weights(ring, subfield, 1, geometric_sequence(ring, ring.one(), fields[0].generator(), nodes));

  const Level level(tower, fields, 0);
  Level::Curves curves(level);
  const ElementList points = words_of(digit_powers(spec, generators, base, power, settings.isa).cells);
  ElementList entries;
  for (size_t row = 0; row < generators.rows; ++row) {
    curves.draw(&points[row * power * width], 1);
    std::vector<Word> cells(nodes);
    for (size_t v = 0; v < power; ++v) append_coordinate(small, tower.p, cells.data(), curves.coordinate(v), nodes);
    // A curve may pass through a cell more than once.
    std::map<Word, ElementList> sums;
    for (size_t i = 0; i < nodes; ++i) {
      Word* sum = sums.try_emplace(cells[i], width).first->second.data();
      ring.add(sum, sum, &weights[i * width], 1);
    }
    for (const auto& [cell, sum] : sums) {
      if (ring.is_zero(sum.data())) continue;
      factors.columns.push_back(cell);
      entries.insert(entries.end(), sum.begin(), sum.end());
    }
    factors.row_starts.push_back(factors.columns.size());
  }
  factors.entries = Table(spec, factors.columns.size(), 1);
  factors.entries.store_column(entries.data(), 0, 0, factors.columns.size());
  return factors;
}

}  // namespace mpeval::bgkm
