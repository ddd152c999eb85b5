#include "algorithms/bgkm/applications.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "algebra/derivatives/hermite.hpp"
#include "algebra/grids/axis_transform.hpp"
#include "algebra/grids/cosets.hpp"
#include "algebra/grids/vandermonde.hpp"
#include "algebra/multivariate/compose.hpp"
#include "algorithms/bgkm/level.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bgkm {
namespace {

void check_memory(const std::string& what, double bytes, const Settings& settings) {
  if (bytes <= std::min<double>(settings.memory, 0x1p60)) return;
  throw LimitError(what + " needs about " + describe_bytes(bytes) + " of memory, and the limit (--memory) is " +
                   describe_bytes(settings.memory));
}

ElementList words_of(const ElementArray& elements) {
  ElementList words(elements.size() * elements.width());
  elements.load(words.data(), 0, elements.size());
  return words;
}

/// Each element through a map with one input and one output, whose values lie in `to`.
ElementArray mapped(const DigitMap& map, const ElementArray& elements, const RingSpec& to) {
  constexpr size_t run = 1024;
  ElementArray result(to, elements.size());
  ElementList in(run * elements.width());
  ElementList out(run * to.width());
  for (size_t first = 0; first < elements.size(); first += run) {
    const size_t count = std::min(run, elements.size() - first);
    elements.load(in.data(), first, count);
    map.apply(out.data(), in.data(), count);
    result.store(out.data(), first, count);
  }
  return result;
}

/// A ring with at least so many elements: the given one, or else the least extension of the field.
class NodeRing {
 public:
  NodeRing(const RingSpec& ring, double nodes, Isa isa) : ring_(ring), spec_(ring) {
    const double size = make_arithmetic(ring, isa)->size();
    if (size >= nodes || !ring.is_field) return;
    size_t degree = 2;
    while (std::pow(size, degree) < nodes) ++degree;
    spec_ = small_field(ring.characteristic[0], degree * ring.degree());
    const FieldOver small(ring, ring, isa);
    const FieldOver large(spec_, ring, isa);
    embedding_.emplace(small.split_into(large), small.join_from(large));
  }

  const RingSpec& spec() const { return spec_; }
  Terms lift(const Terms& f) const {
    return embedding_ ? Terms(f.support, mapped(embedding_->first, *f.coefficients, spec_)) : f;
  }
  Terms lower(const Terms& f) const {
    return embedding_ ? Terms(f.support, mapped(embedding_->second, *f.coefficients, ring_)) : f;
  }

 private:
  RingSpec ring_;
  RingSpec spec_;
  std::optional<std::pair<DigitMap, DigitMap>> embedding_;
};

/// Polynomials in one variable modulo h: x composed with each.
std::vector<Terms> remainders(const RingSpec& spec, std::vector<Terms> polynomials, const ElementList& tail,
                              const Settings& settings) {
  const SharedArithmetic ring = make_arithmetic(spec, settings.isa);
  ElementArray coefficients = ElementArray::zeros(spec, 2);
  coefficients.store(ring->one(), 1);
  const std::vector<Terms> x{{Support::box({1}), std::move(coefficients)}};
  Details unused;
  for (Terms& g : polynomials) g = compose_modulo(ring, x, {g}, tail, settings.memory, unused)[0];
  return polynomials;
}

/// A box in one variable without its leading zeros.
Terms trimmed(const RingSpec& spec, const Terms& g) {
  const ElementList words = words_of(*g.coefficients);
  size_t last = words.size() - 1;
  while (last > 0 && words[last] == 0) --last;
  const size_t degree = last / spec.width();
  return {Support::box({degree}), ElementArray::from_words(spec, words.data(), degree + 1)};
}

/// More than the degree of any f(g_1, ..., g_n).
double nodes_needed(const Polynomials& outer, const std::vector<Terms>& inner) {
  double degree = 0;
  for (const Terms& f : outer.members) {
    double by_variable = 0;
    double largest = 0;
    for (size_t v = 0; v < std::min(inner.size(), outer.variables()); ++v) {
      by_variable += static_cast<double>(f.support->degrees()[v]) * inner[v].support->total_degree();
      largest = std::max<double>(largest, inner[v].support->total_degree());
    }
    degree = std::max(degree, std::min(by_variable, largest * f.support->total_degree()));
  }
  return degree + 1;
}

}  // namespace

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
               settings);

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

std::vector<Terms> compose_by_evaluation(const Polynomials& outer, const std::vector<Terms>& inner,
                                         const std::vector<Word>& tail,
                                         const std::function<Algorithm(const Shape&)>& evaluator,
                                         const Settings& settings, Details& details) {
  std::vector<Terms> arguments = remainders(outer.ring, inner, tail, settings);
  for (Terms& g : arguments) g = trimmed(outer.ring, g);
  const double needed = nodes_needed(outer, arguments);
  const double node_bytes = sizeof(Word) * (outer.variables() + 2 * outer.members.size() + 4.0);
  check_memory("composition by evaluation", needed * node_bytes * outer.ring.width(), settings);
  if (needed > 0x1p32) throw LimitError("composition by evaluation takes at most 2^32 nodes; --algorithm auto can");
  const auto count = static_cast<size_t>(needed);
  const NodeRing node_ring(outer.ring, needed, settings.isa);
  const RingSpec& spec = node_ring.spec();
  check_memory("composition by evaluation", needed * node_bytes * spec.width(), settings);
  const Algorithm algorithm = evaluator({spec, Shape::of(outer, 0).supports, count});

  const SharedArithmetic ring = make_arithmetic(spec, settings.isa);
  const ElementList nodes = first_elements(*ring, std::min<size_t>(count, ring->size()));
  if (ring->size() < count || (!spec.is_field && find_clash(ring, nodes))) {
    throw LimitError("composition by evaluation needs " + std::to_string(count) +
                     " nodes that differ by units, and this ring's first elements do not; --algorithm auto can");
  }
  const AxisJob job{.bytes = static_cast<double>(settings.memory)};
  const MapPlan interpolation = plan_interpolation(ring, nodes, {static_cast<double>(outer.members.size()), job.bytes});
  check_memory("interpolation", interpolation.cost.bytes, settings);

  Table points(spec, count, outer.variables());
  for (size_t v = 0; v < points.columns; ++v) {
    // A constant f may have more variables than there are g.
    const Terms g = node_ring.lift(arguments[std::min(v, arguments.size() - 1)]);
    const AxisMap evaluation = plan_evaluation(ring, nodes, g.support->size(), job).make();
    points.store_column(words_of(transform_axes(*g.coefficients, {evaluation}, settings.threads)).data(), v, 0, count);
  }
  Polynomials lifted{spec, {}};
  for (const Terms& f : outer.members) lifted.members.push_back(node_ring.lift(f));
  Table values(spec, count, outer.members.size());
  details = algorithm.prepare(lifted, count, settings)->evaluate(points, values);
  details["composition_nodes"] = count;
  details["composition_extension"] = spec.degree() / outer.ring.degree();
  values.cells =
      transform_axes(values.cells, {interpolation.make(), AxisMap::identity(values.columns)}, settings.threads);

  std::vector<Terms> results;
  ElementList column(count * spec.width());
  for (size_t i = 0; i < values.columns; ++i) {
    values.load_column(column.data(), i, 0, count);
    results.push_back(
        node_ring.lower({Support::box({count - 1}), ElementArray::from_words(spec, column.data(), count)}));
  }
  return remainders(outer.ring, results, tail, settings);
}

}  // namespace mpeval::bgkm
