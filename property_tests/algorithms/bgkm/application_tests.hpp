#pragma once

#include "property_tests/algorithms/bgkm/curve_tests.hpp"

namespace mpeval::testing {

TEST(UnivariateTable, AgreesWithTheReference) {
  check_property([] {
    const Ring ring = draw_small_characteristic();
    const RingSpec& spec = Internals::core(ring);
    RC_PRE(spec.degree() < 20);
    const Polynomial f = Polynomial::join(
        {Polynomial::random(ring, {{draw(0, 12)}}, 1), Polynomial::random(ring, {{draw(0, 12)}, {}, 1}, 2)});
    const Points points = Internals::points(ring, draw_points(spec, 1, {.points = 30}));
    const UnivariateTable table(f, draw(1, 2), {.algorithm = draw(0, 1) == 0 ? "auto" : "bgkm-derivatives"});
    RC_ASSERT(table(points).to_array() == evaluate(f, points, {.algorithm = "reference"}).to_array());
  });
}

TEST(UnivariateTable, StoresFewerCellsThanTheFieldHasAndReadsFewerThanTheCoefficients) {
  const Ring ring = Ring::parse("GF(2^32)");
  const Polynomial f = Polynomial::random(ring, {{43 * 43 - 1}}, 1);
  const Points points = Points::random(ring, 1, 1100, 2);
  const UnivariateTable table(f, 2);
  EXPECT_EQ(table.cells_stored(), 65536U);
  EXPECT_EQ(table.cells_read(), 253U);
  EXPECT_EQ(table(points).to_array(), evaluate(f, points, {.algorithm = "horner"}).to_array());

  EXPECT_THROW(table(Points::random(ring, 2, 1, 1)), InputError);
  EXPECT_THROW(table(Points::random(Ring::parse("GF(4)"), 1, 1, 1)), InputError);
  EXPECT_THROW(UnivariateTable(f, 0), InputError);
  EXPECT_THROW(UnivariateTable(Polynomial::parse(ring, "x*y"), 2), InputError);
  EXPECT_THROW(UnivariateTable(Polynomial::parse(ring, "x^4611686018427387904"), 2), LimitError);
  EXPECT_THROW(UnivariateTable(f, 2, {.algorithm = "horner"}), LimitError);
  EXPECT_THROW(UnivariateTable(f, 2, {.memory = 1000}), LimitError);
}

/// Multiplies the factors out, entry by entry.
inline void check_factors(const char* name, std::uint64_t base, size_t power, const char* algorithm, size_t most) {
  const Ring field = Ring::parse(name);
  const RingSpec& spec = Internals::core(field);
  const SharedArithmetic ring = make_arithmetic(spec, Isa::baseline);
  const size_t width = spec.width();
  Source source(spec, Source::Style::edgy, 1);
  const Points generators = Internals::points(field, make_points(spec, 1, 20, Layout::random, source));
  const VandermondeFactors factors = factor_vandermonde(generators, base, power, {.algorithm = algorithm});
  const ElementList xs = words_of(Internals::core(generators).cells);
  const ElementList block = words_of(Internals::core(factors.block).cells);
  const ElementList entries = words_of(Internals::core(factors.entries).cells);
  const size_t side = factors.block.rows();
  EXPECT_LT(side, ring->size());
  ASSERT_EQ(factors.row_starts.size(), 21U);
  for (size_t row = 0; row < 20; ++row) {
    EXPECT_LE(factors.row_starts[row + 1] - factors.row_starts[row], most);
    for (size_t column = 0; column < box_size(std::vector(power, base - 1)); ++column) {
      ElementList sum(width);
      for (size_t k = factors.row_starts[row]; k < factors.row_starts[row + 1]; ++k) {
        ElementList term(entries.begin() + k * width, entries.begin() + (k + 1) * width);
        for (size_t v = 0, i = factors.columns[k], j = column; v < power; ++v, i /= side, j /= base)
          ring->multiply(term.data(), term.data(), &block[(i % side * base + j % base) * width], 1);
        ring->add(sum.data(), sum.data(), term.data(), 1);
      }
      ElementList expected(width);
      ring->power(expected.data(), &xs[row * width], column);
      ASSERT_EQ(sum, expected) << name << ", row " << row << ", column " << column;
    }
  }
}

TEST(Vandermonde, IsASparseMatrixTimesAKroneckerPower) {
  check_factors("GF(2^6)", 2, 2, "auto", 3);
  check_factors("GF(2^8)", 2, 2, "bgkm-paper-curves", 15);
  check_factors("GF(3^4)", 4, 2, "auto", 7);
  check_factors("GF(2^16)", 6, 3, "auto", 16);
  const Points generators = Points::random(Ring::parse("GF(2^13)"), 1, 3, 1);
  EXPECT_THROW(factor_vandermonde(generators, 2, 2), LimitError);
  EXPECT_THROW(factor_vandermonde(generators, 1, 2), InputError);
  EXPECT_THROW(factor_vandermonde(generators, 2, 0), InputError);
  EXPECT_THROW(factor_vandermonde(Points::random(Ring::parse("GF(2^16)"), 1, 3, 1), 4, 2, {.memory = 100}), LimitError);
}

inline std::string text_of(const Polynomial& polynomial) {
  std::ostringstream text;
  text << polynomial;
  return text.str();
}

TEST(CompositionByEvaluation, AgreesWithBabyAndGiantSteps) {
  std::map<std::string, size_t> runs;
  check_property(
      [&] {
        const Ring ring = draw(0, 2) == 0 ? draw_ring() : draw_small_characteristic();
        const RingSpec& spec = Internals::core(ring);
        const size_t variables = draw(1, 2);
        const Polynomial f =
            Polynomial::random(ring, {std::vector<std::uint64_t>(variables, draw(0, 2)), {}, {}, 2}, 1);
        const Polynomial inner = Polynomial::random(ring, {{draw(0, 6)}, {}, {}, variables}, draw(0, 99));
        const Polynomial modulus = Polynomial::parse(ring, "t^" + std::to_string(draw(2, 4)) + " - t + 1");
        const auto& entry = catalog()[draw(0, catalog().size() - 1)];
        // An entry that is slow at a job of about this size is left to its own tests.
        const Estimate estimate = estimate_of(entry.name, Shape::of(Internals::core(f), 13), {});
        if (!estimate.refusal.empty() || estimate.seconds > 0.01 || (!spec.is_field && entry.name != "horner")) return;
        RC_LOG() << ring.name() << ", " << entry.name;
        Statistics statistics;
        try {
          const Options options{.algorithm = std::string(entry.name), .memory = 1 << 25};
          RC_ASSERT(text_of(compose(f, inner, modulus, options, &statistics)) == text_of(compose(f, inner, modulus)));
        } catch (const LimitError&) {
          return;
        }
        ++runs[statistics.algorithm];
      },
      3);
  for (const char* name : {"horner", "bgkm-curves", "bgkm-derivatives", "bgkm-descent"})
    EXPECT_GT(runs[name], 0U) << name;
}

TEST(CompositionByEvaluation, ExtendsASmallFieldAndRefusesARingWithoutNodes) {
  const auto composed = [](const char* name, const char* algorithm) {
    const Ring ring = Ring::parse(name);
    Statistics statistics;
    compose(Polynomial::random(ring, {{3, 3}}, 1), Polynomial::parse(ring, "t^4 + t, t^4 + t^3 + 1"),
            Polynomial::parse(ring, "t^5 + t + 1"), {.algorithm = algorithm, .verify = Verify::all}, &statistics);
    return std::get<0>(statistics.details.at("composition_extension"));
  };
  EXPECT_EQ(composed("GF(2)", "bgkm-curves"), 5U);
  EXPECT_EQ(composed("GF(4)", "bgkm-descent"), 3U);
  EXPECT_EQ(composed("GF(9)", "direct"), 2U);
  EXPECT_EQ(composed("Z/10403", "horner"), 1U);
  EXPECT_THROW(composed("Z/1000", "horner"), LimitError);
  EXPECT_THROW(composed("GF(2^61-1)", "bgkm-curves"), LimitError);
  EXPECT_THROW(composed("GF(2)", "no-such"), InputError);
}

}  // namespace mpeval::testing
