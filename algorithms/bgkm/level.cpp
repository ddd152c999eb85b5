#include "algorithms/bgkm/level.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "algebra/univariate/nodes.hpp"
#include "algorithms/bgkm/hermite.hpp"
#include "core/checkpoint.hpp"
#include "core/phases.hpp"

namespace mpeval::bgkm {
namespace {

size_t total(const Order& order) { return std::accumulate(order.begin(), order.end(), size_t{0}); }

/// From an element of field `index` to its curve's coefficients, in the next field.
DigitMap digit_map(const Tower& tower, const std::vector<FieldOver>& fields, size_t index) {
  if (tower.curve_degree == tower.common_degree()) return fields[index].split_into(fields[index + 1]);
  const RingSpec prime = small_field(tower.p, 1);
  const Isa isa = fields[index].ring()->isa();
  return FieldOver(fields[index].spec(), prime, isa).split_into({fields[index + 1].spec(), prime, isa});
}

AxisMap::Apply start(const AxisMap& map, size_t width) {
  if (map.start) return map.start();
  return [words = map.inputs * width](Word* out, const Word* in, size_t n) { std::copy_n(in, words * n, out); };
}

}  // namespace

std::vector<FieldOver> make_fields(const Tower& tower, const RingSpec& ring, Isa isa) {
  const RingSpec common = small_field(tower.p, tower.common_degree());
  std::vector<FieldOver> fields{{ring, common, isa}};
  for (size_t i = 1; i <= tower.levels(); ++i)
    fields.emplace_back(small_field(tower.p, tower.field_degrees[i]), common, isa);
  return fields;
}

void append_coordinate(const Arithmetic& field, Word p, Word* cells, const Word* coordinates, size_t n) {
  const size_t width = field.width();
  if (p == 2) {
    const int bits = std::countr_zero(field.size());
    for (size_t i = 0; i < n; ++i) cells[i] = cells[i] << bits | coordinates[i];
    return;
  }
  for (size_t digit = width; digit-- > 0;) {
    for (size_t i = 0; i < n; ++i) cells[i] = cells[i] * p + coordinates[i * width + digit];
  }
}

Level::Level(const Tower& tower, const std::vector<FieldOver>& fields, size_t index)
    : ring_(fields[index + 1].ring()),
      point_width_(fields[index].ring()->width()),
      variables_(tower.degrees.size()),
      nodes_(tower.nodes[index]),
      multiplicity_(tower.multiplicity),
      to_digits_(digit_map(tower, fields, index)),
      from_coordinates_(fields[index].join_from(fields[index + 1])),
      orders_(derivative_orders(tower.degrees, tower.order_bound(index))),
      steps_(derivative_orders(tower.degrees, multiplicity_)) {
  const FieldOver& field = fields[index];
  const size_t conditions = nodes_ * multiplicity_;
  // The nodes lie in the next field. Line 27 of Algorithm 5 prints the last one, which has too few.
  const ElementList nodes = first_elements(*ring_, nodes_);
  const size_t digits = to_digits_.outputs();
  expansion_ = matrix_map(ring_, conditions, digits, hasse_matrix(*ring_, nodes, digits, multiplicity_).data());

  // h has coefficients in the common subfield, so each coordinate of h(b) is a linear form in them.
  const ElementList powers = geometric_sequence(*field.ring(), field.ring()->one(), field.generator(), conditions);
  ElementList moments(field.dimension() * conditions * ring_->width());
  field.split_into(fields[index + 1]).apply(moments.data(), powers.data(), conditions);
  weights_ =
      matrix_map(ring_, field.dimension(), conditions, hermite_weights(*ring_, nodes, multiplicity_, moments).data());
  list_chain_rule(tower, index);
}

/// Derivative r of derivative e is binomial(e + r, r) times derivative e + r. Line 10 of Algorithm 6 prints the
/// binomial's arguments the other way round.
void Level::list_chain_rule(const Tower& tower, size_t index) {
  const size_t bound = tower.order_bound(index + 1);
  std::vector<std::vector<Word>> binomial(bound, std::vector<Word>(multiplicity_));
  for (size_t top = 0; top < bound; ++top) {
    binomial[top][0] = 1;
    for (size_t r = 1; top > 0 && r < multiplicity_; ++r)
      binomial[top][r] = (binomial[top - 1][r - 1] + binomial[top - 1][r]) % tower.p;
  }
  const std::vector<Order> sources = derivative_orders(tower.degrees, bound);
  for (const Order& e : orders_) {
    checkpoint(steps_.size() * term_work);
    std::vector<Term>& terms = chain_rule_.emplace_back();
    for (size_t step = 0; step < steps_.size(); ++step) {
      const Order& r = steps_[step];
      Order sum = e;
      Word factor = 1;
      for (size_t v = 0; v < variables_; ++v) {
        sum[v] += r[v];
        factor = factor * binomial[sum[v]][r[v]] % tower.p;
      }
      const size_t source = find_order(sources, sum);
      if (factor != 0 && source != sources.size()) terms.push_back({step, source, factor});
    }
  }
}

Level::Curves::Curves(const Level& level)
    : level_(level),
      expand_(start(level.expansion_, level.ring_->width())),
      weigh_(start(level.weights_, level.ring_->width())) {}

void Level::Curves::draw(const Word* points, size_t count) {
  const Phase phase("curves");
  const size_t words = count * level_.ring_->width();
  count_ = count;
  row_ = level_.nodes_ * words;
  digits_.reserve(level_.to_digits_.outputs() * words);
  expansions_.reserve(level_.variables_ * level_.multiplicity_ * row_);
  for (size_t v = 0; v < level_.variables_; ++v) {
    level_.to_digits_.apply(digits_.data(), points + v * count * level_.point_width_, count);
    expand_(&expansions_[v * level_.multiplicity_ * row_], digits_.data(), count);
  }
}

// The terms below z^|r| are zero, and are not written.
void Level::Curves::multiply_displacements() {
  if (level_.multiplicity_ == 1) return;
  const Phase phase("chain_rule");
  const Arithmetic& ring = *level_.ring_;
  const size_t length = level_.multiplicity_;
  displacements_.reserve(level_.steps_.size() * length * row_);
  for (size_t step = 1; step < level_.steps_.size(); ++step) {
    Order parent = level_.steps_[step];
    size_t v = 0;
    while (parent[v] == 0) ++v;
    --parent[v];
    const size_t lowest = total(parent);
    const Word* left = &displacements_[find_order(level_.steps_, parent) * length * row_];
    const Word* right = coordinate(v);
    for (size_t k = lowest + 1; k < length; ++k) {
      Word* term = &displacements_[(step * length + k) * row_];
      if (lowest == 0) std::copy_n(right + k * row_, row_, term);
      for (size_t j = lowest; lowest > 0 && j < k; ++j) {
        ring.multiply_add(term, left + j * row_, each(right + (k - j) * row_),
                          j == lowest ? single(ring.zero()) : each(term), level_.nodes_ * count_);
      }
    }
  }
}

const Word* Level::Curves::differentiate(size_t order, const Word* values, size_t stride) {
  const Arithmetic& ring = *level_.ring_;
  const size_t length = level_.multiplicity_;
  if (length == 1) return values;
  const Phase phase("chain_rule");
  Word* jets = jets_.reserve((length + 1) * row_);
  Word* scaled = jets + length * row_;
  std::fill(jets, scaled, 0);
  ElementList constant(ring.width());
  for (const auto& [step, source, factor] : level_.chain_rule_[order]) {
    const Word* value = values + source * stride * row_;
    if (factor != 1) {
      constant[0] = factor;
      ring.scale(scaled, value, constant.data(), level_.nodes_ * count_);
      value = scaled;
    }
    if (step == 0) std::copy_n(value, row_, jets);
    for (size_t k = total(level_.steps_[step]); step != 0 && k < length; ++k) {
      ring.multiply_add(jets + k * row_, value, each(&displacements_[(step * length + k) * row_]),
                        each(jets + k * row_), level_.nodes_ * count_);
    }
  }
  return jets;
}

void Level::Curves::interpolate(Word* out, const Word* jets) {
  weigh_(digits_.data(), jets, count_);
  level_.from_coordinates_.apply(out, digits_.data(), count_);
}

}  // namespace mpeval::bgkm
