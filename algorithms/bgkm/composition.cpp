#include "algorithms/bgkm/composition.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "algebra/grids/axis_transform.hpp"
#include "algebra/multivariate/compose.hpp"
#include "algebra/univariate/nodes.hpp"
#include "algebra/univariate/vandermonde.hpp"
#include "algorithms/bgkm/subfields.hpp"
#include "core/phases.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bgkm {
namespace {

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

/// The node_ring(), with the way there and back.
class NodeRing {
 public:
  NodeRing(const RingSpec& ring, double nodes, Isa isa) : ring_(ring), spec_(node_ring(ring, nodes, isa)) {
    if (spec_ == ring) return;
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
    const std::vector<std::uint64_t> degrees = f.support->degrees();
    for (size_t v = 0; v < std::min(inner.size(), outer.variables()); ++v) {
      by_variable += static_cast<double>(degrees[v]) * inner[v].support->total_degree();
      largest = std::max<double>(largest, inner[v].support->total_degree());
    }
    degree = std::max(degree, std::min(by_variable, largest * f.support->total_degree()));
  }
  return degree + 1;
}

}  // namespace

RingSpec node_ring(const RingSpec& ring, double nodes, Isa isa) {
  const double size = make_arithmetic(ring, isa)->size();
  if (size >= nodes || !ring.is_field) return ring;
  size_t degree = 2;
  while (std::pow(size, degree) < nodes) ++degree;
  return small_field(ring.characteristic[0], degree * ring.degree());
}

std::vector<Terms> compose_by_evaluation(const Polynomials& outer, const std::vector<Terms>& inner,
                                         const std::vector<Word>& tail,
                                         const std::function<Evaluate(const Polynomials&, size_t)>& plan,
                                         const Settings& settings, Details& details) {
  std::vector<Terms> arguments = remainders(outer.ring, inner, tail, settings);
  for (Terms& g : arguments) g = trimmed(outer.ring, g);
  const double needed = nodes_needed(outer, arguments);
  const double node_bytes = sizeof(Word) * (outer.variables() + 2 * outer.members.size() + 4.0);
  check_memory("composition by evaluation", needed * node_bytes * outer.ring.width(), settings.memory);
  if (needed > most_composition_nodes)
    throw LimitError("composition by evaluation takes at most 2^32 nodes; Options::algorithm = \"auto\" can");
  const auto count = static_cast<size_t>(needed);
  const NodeRing extended(outer.ring, needed, settings.isa);
  const RingSpec& spec = extended.spec();
  check_memory("composition by evaluation", needed * node_bytes * spec.width(), settings.memory);
  Polynomials lifted{spec, {}};
  for (const Terms& f : outer.members) lifted.members.push_back(extended.lift(f));
  const Evaluate evaluate = plan(lifted, count);

  const SharedArithmetic ring = make_arithmetic(spec, settings.isa);
  const ElementList nodes = first_elements(*ring, std::min<size_t>(count, ring->size()));
  if (ring->size() < count || (!spec.is_field && find_clash(ring, nodes))) {
    throw LimitError(
        "composition by evaluation needs " + std::to_string(count) +
        " nodes that differ by units, and this ring's first elements do not; Options::algorithm = \"auto\" can");
  }
  const AxisJob job{.bytes = static_cast<double>(settings.memory)};
  const MapPlan interpolation = in_phase("recovery", [&] {
    return plan_interpolation(ring, nodes, {static_cast<double>(outer.members.size()), job.bytes});
  });
  check_memory("interpolation", interpolation.cost.bytes, settings.memory);

  Table points(spec, count, outer.variables());
  for (size_t v = 0; v < points.columns; ++v) {
    const Phase phase("inner_values");
    // A constant f may have more variables than there are g.
    const Terms g = extended.lift(arguments[std::min(v, arguments.size() - 1)]);
    const AxisMap evaluation = plan_evaluation(ring, nodes, g.support->size(), job).make();
    points.store_column(words_of(transform_axes(*g.coefficients, {evaluation}, settings.threads)).data(), v, 0, count);
  }
  Table values = evaluate(points, details);
  details["composition_nodes"] = count;
  details["composition_extension"] = spec.degree() / outer.ring.degree();
  const Phase phase("recovery");
  values.cells =
      transform_axes(values.cells, {interpolation.make(), AxisMap::identity(values.columns)}, settings.threads);

  std::vector<Terms> results;
  ElementList column(count * spec.width());
  for (size_t i = 0; i < values.columns; ++i) {
    values.load_column(column.data(), i, 0, count);
    results.push_back(
        extended.lower({Support::box({count - 1}), ElementArray::from_words(spec, column.data(), count)}));
  }
  return remainders(outer.ring, results, tail, settings);
}

}  // namespace mpeval::bgkm
