#pragma once

#include <numeric>

#include "algebra/derivatives/derivative_table.hpp"
#include "algebra/univariate/nodes.hpp"
#include "algorithms/bgkm/hermite.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing {

/// A Hasse derivative of a box, term by term, for small degrees.
inline Terms differentiate(const RingSpec& spec, const Terms& f, const Order& order) {
  const SharedArithmetic ring = make_arithmetic(spec, Isa::baseline);
  const std::vector<size_t> strides = box_strides(f.support->degrees());
  const size_t shift = std::inner_product(order.begin(), order.end(), strides.begin(), size_t{0});
  ElementArray result = ElementArray::zeros(spec, f.support->size());
  for (size_t i = 0; i < result.size(); ++i) {
    size_t factor = 1;
    for (size_t v = 0; v < order.size(); ++v) {
      const size_t exponent = i / strides[v] % (f.support->degrees()[v] + 1);
      for (size_t k = 0; k < order[v]; ++k) factor = factor * (exponent - k) / (k + 1);
    }
    ElementList term(spec.width());
    ElementList sum(spec.width());
    f.coefficients->load(term.data(), i);
    for (size_t j = 0; j < factor; ++j) ring->add(sum.data(), sum.data(), term.data(), 1);
    if (factor != 0) result.store(sum.data(), i - shift);
  }
  return {f.support, std::move(result)};
}

/// Whether a table of random polynomials agrees with the reference on some of its cells.
inline bool table_is_right(const RingSpec& spec, Isa level, const TableShape& shape, const ElementList& nodes,
                           Source source) {
  const size_t count = nodes.size() / spec.width();
  std::vector<Terms> lanes;
  Table boxes(spec, box_size(shape.degrees), shape.lanes);
  for (size_t l = 0; l < shape.lanes; ++l) {
    lanes.emplace_back(Support::box(shape.degrees), source.elements(boxes.rows));
    boxes.store_column(words_of(*lanes[l].coefficients).data(), l, 0, boxes.rows);
  }
  const DerivativeTable table(make_arithmetic(spec, level), boxes.cells, shape, nodes, 2);
  Polynomials derivatives{spec, {}};
  for (const Order& order : table.orders()) {
    for (const Terms& lane : lanes) derivatives.members.push_back(differentiate(spec, lane, order));
  }
  std::vector<Word> cells{table.cells() - 1};
  for (Word i = 0; i < std::min<size_t>(table.cells(), 40); ++i) cells.push_back(i * 1000003 % table.cells());
  Table points(spec, cells.size(), shape.degrees.size());
  for (size_t i = 0; i < cells.size(); ++i) {
    for (size_t v = points.columns, cell = cells[i]; v-- > 0; cell /= count)
      points.store_column(&nodes[cell % count * spec.width()], v, i, 1);
  }
  ElementList rows(table.entries() * cells.size() * spec.width());
  table.read(rows.data(), cells);
  Table values(spec, cells.size(), table.entries());
  for (size_t e = 0; e < table.entries(); ++e)
    values.store_column(&rows[e * cells.size() * spec.width()], e, 0, cells.size());
  return values == reference::evaluate(derivatives, points);
}

TEST(Derivatives, TablesAgreeWithTheReference) {
  check_property([] {
    const Ring ring = draw_ring();
    const RingSpec& spec = Internals::core(ring);
    TableShape shape{std::vector<std::uint64_t>(draw(1, 3)), draw(1, 4), draw(1, 2)};
    for (std::uint64_t& degree : shape.degrees) degree = draw(0, spec.width() > 1 ? 1 : 3);
    RC_LOG() << ring.name();
    RC_ASSERT(table_is_right(spec, draw_level(), shape, draw_source(spec).words(draw(1, 6)), draw_source(spec)));
  });
}

TEST(Derivatives, TablesByTransformsAgreeWithTheReference) {
  check_property([] {
    const Ring ring = Ring::parse(*rc::gen::element<std::string>("GF(2^2)", "GF(2^5)", "GF(3^2)", "GF(5^2)"));
    const RingSpec& spec = Internals::core(ring);
    const TableShape shape{{draw(0, 11), draw(0, 6)}, draw(1, 4), draw(1, 2), true};
    const SharedArithmetic field = make_arithmetic(spec, Isa::baseline);
    RC_LOG() << ring.name();
    RC_ASSERT(table_is_right(spec, draw_level(), shape, first_elements(*field, field->size()), draw_source(spec)));
  });
}

TEST(Derivatives, TablesOfSeveralSlabsAgreeWithTheReference) {
  const Ring ring = Ring::parse("Z/256");
  const RingSpec& spec = Internals::core(ring);
  const ElementList nodes = Source(spec, Source::Style::uniform, 2).words(70);
  EXPECT_TRUE(table_is_right(spec, supported_isa(), {{2, 3, 2}, 2, 2}, nodes, {spec, Source::Style::uniform, 1}));
}

TEST(Derivatives, OrdersAreCountedAndFound) {
  const std::vector<Order> orders = derivative_orders({1, 0, 5}, 3);
  EXPECT_EQ(orders, (std::vector<Order>{{0, 0, 0}, {0, 0, 1}, {0, 0, 2}, {1, 0, 0}, {1, 0, 1}}));
  EXPECT_EQ(count_orders({1, 0, 5}, 3), (std::vector<double>{1, 2, 2, 5}));
  EXPECT_EQ(find_order(orders, {1, 0, 0}), 3U);
  EXPECT_EQ(find_order(orders, {0, 1, 0}), orders.size());
}

TEST(Derivatives, HermiteWeightsGiveEveryMoment) {
  check_property([] {
    const Ring drawn = draw_ring();
    const RingSpec& spec = Internals::core(drawn);
    const SharedArithmetic ring = make_arithmetic(spec, draw_level());
    const size_t width = spec.width();
    // 0 and 1 differ by a unit in every ring.
    const size_t count = draw(1, spec.is_field ? std::min<size_t>(ring->size(), 5) : 2);
    ElementList nodes(count * width);
    for (size_t i = 0; i < count; ++i) ring->element_at(&nodes[i * width], i);
    const size_t multiplicity = draw(1, 4);
    const size_t size = count * multiplicity;
    const ElementList moments = draw_source(spec).words(2 * size);
    const ElementList weights = hermite_weights(*ring, nodes, multiplicity, moments);
    const ElementList conditions = hasse_matrix(*ring, nodes, size, multiplicity);
    ElementList sums(moments.size());
    for (size_t i = 0; i < 2 * size; ++i) {
      Word* sum = &sums[i / size * size * width];
      ring->multiply_add(sum, &conditions[i % size * size * width], single(&weights[i * width]), each(sum), size);
    }
    RC_ASSERT(sums == moments);
  });
}

TEST(Derivatives, HermiteNodesMustDifferByUnits) {
  const Ring ring = Ring::parse("Z/8");
  EXPECT_THROW(hermite_weights(*make_arithmetic(Internals::core(ring), Isa::baseline), {1, 3}, 1, {1, 0}),
               std::invalid_argument);
}

}  // namespace mpeval::testing
