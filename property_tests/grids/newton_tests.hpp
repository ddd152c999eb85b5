#pragma once

#include "algorithms/trimmed/conversions.hpp"
#include "property_tests/grids/grid_tests.hpp"

namespace mpeval::testing {

inline ElementList mapped(const AxisMap& map, const ElementList& in, size_t fibres) {
  if (!map.start) return in;
  ElementList out(in.size() / map.inputs * map.outputs);
  map.start()(out.data(), in.data(), fibres);
  return out;
}

inline std::uint64_t conversions_in(const Statistics& statistics) {
  const auto found = statistics.details.find("conversions");
  return found == statistics.details.end() ? 0 : std::get<std::uint64_t>(found->second);
}

TEST(Newton, EachConversionIsItsMatrix) {
  using trimmed::Factor;
  Coverage coverage;
  check_property([&] {
    Ring drawn = draw_ring();
    // The least tree has 512 nodes, which would take long in the widest rings.
    while (Internals::core(drawn).width() > 3) drawn = draw_ring();
    const RingSpec& spec = Internals::core(drawn);
    const SharedArithmetic ring = make_arithmetic(spec, draw_level());
    const auto factor = static_cast<Factor>(draw(0, 3));
    const bool divides = factor == Factor::lower_inverse;
    const size_t wanted = 1 + draw_size(is_slow(spec) ? 40 : divides ? 100 : 600);
    const ElementList nodes = divides ? separate_nodes(spec, wanted, draw(0, 99)) : draw_source(spec).words(wanted);
    const size_t rows = nodes.size() / spec.width();
    const size_t columns = divides || draw(0, 1) == 0 ? rows : draw(1, rows);
    const size_t fibres = is_slow(spec) ? 1 : draw(1, 10);
    RC_LOG() << drawn.name() << ", factor " << static_cast<int>(factor) << ", " << rows << " by " << columns;
    const ElementList in = draw_source(spec).words(columns * fibres);
    const ElementList cells = trimmed::matrix_of(ring, factor, nodes, columns);
    RC_ASSERT(mapped(trimmed::conversion(ring, factor, nodes, columns), in, fibres) ==
              mapped(matrix_map(ring, rows, columns, cells.data(), fibres), in, fibres));
    if (factor == Factor::upper && rows >= 2 && rows <= 100 && (!is_slow(spec) || rows <= 8)) {
      const std::uint64_t exponent = draw(0, 1) == 0 ? draw(0, 3 * rows) : draw(0, std::uint64_t{1} << 63);
      RC_ASSERT(trimmed::converted_power(ring, nodes, exponent) == trimmed::newton_power(*ring, nodes, exponent));
    }
    coverage.add("conversions", spec.is_field ? "field" : "zero divisors");
  });
  coverage.expect("conversions", {"field", "zero divisors"});
}

/// The memory has no room for the long axis's matrices, whatever the processor would prefer.
TEST(Newton, LongAxesAgreeWithTheReferenceOnAnyNodes) {
  for (const char* name : {"998244353", "2", "Z/2^64", "Z/1000000", "GF(2^8)", "GF(3^4)", "2^127-1"}) {
    const Ring ring = Ring::parse(name);
    const size_t last = is_slow(Internals::core(ring)) ? 1100 : 4200;
    const std::vector nodes{Points::random(ring, 1, 3, 1).to_array(), Points::random(ring, 1, last + 1, 2).to_array()};
    const Grid grid = Grid::from_arrays(ring, nodes, ring.words()).trimmed(last);
    // The second has a term outside the grid's indices, and the third is shorter than the lines.
    for (const RandomPolynomial& shape :
         {RandomPolynomial{{2, last}, last}, RandomPolynomial{{1, last}}, RandomPolynomial{{2, last * 7 / 8}}}) {
      const Options options{.algorithm = "trimmed", .threads = 2, .memory = 16 << 20, .verify = Verify::sample};
      EXPECT_GT(conversions_in(evaluate(Polynomial::random(ring, shape, 1), grid, options).statistics()), 0U) << name;
    }
  }
}

/// The trees have one part, two, and sixteen of which the last ones hold only added nodes.
TEST(Newton, LongAxesInterpolateInLittleMemory) {
  struct Case {
    const char* ring;
    Words degrees;
    size_t polynomials;
  };
  for (const auto& [name, degrees, polynomials] :
       {Case{"998244353", {8191, 1}, 1}, Case{"65537", {1, 40000}, 1}, Case{"GF(2^16)", {1500, 2}, 1},
        Case{"Z/65537^2", {4096, 1}, 1}, Case{"2^61-1", {2, 1500, 1}, 5}}) {
    const Ring ring = Ring::parse(name);
    std::vector<Words> nodes;
    for (const std::uint64_t degree : degrees) {
      nodes.emplace_back(degree + 1);
      std::iota(nodes.back().rbegin(), nodes.back().rend(), 0);
    }
    const std::uint64_t total = std::ranges::max(degrees);
    const Grid grid = Grid::from_arrays(ring, nodes).trimmed(total);
    const Polynomial f = Polynomial::random(ring, {degrees, total, {}, polynomials}, 1);
    const Options options{.algorithm = "trimmed", .threads = 3, .memory = 32 << 20};
    const Values values = evaluate(f, grid, options);
    EXPECT_GT(conversions_in(values.statistics()), 0U) << name;
    EXPECT_TRUE(values.to_array() == evaluate(f, grid, {.algorithm = "yates", .verify = Verify::sample}).to_array());
    const Polynomial back = interpolate(values, grid, options);
    for (size_t i = 0; i < polynomials; ++i) {
      EXPECT_TRUE(*Internals::core(back).members[i].coefficients == *Internals::core(f).members[i].coefficients)
          << name;
    }
  }
}

TEST(Newton, ShortAxesKeepTheirMatrices) {
  const Ring ring = Ring::parse("65537");
  const Grid grid = Grid::from_arrays(ring, std::vector(3, Points::random(ring, 1, 40, 1).to_array())).trimmed(39);
  const Polynomial f = Polynomial::random(ring, {Words(3, 39), 39}, 1);
  EXPECT_EQ(conversions_in(evaluate(f, grid, {.algorithm = "trimmed", .verify = Verify::sample}).statistics()), 0U);
}

}  // namespace mpeval::testing
