#pragma once

#include "algorithms/nusken-ziegler-paper/separation.hpp"
#include "algorithms/nusken-ziegler-paper/strassen.hpp"
#include "engine/catalog.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing::paper {

using namespace nusken_ziegler_paper;

inline constexpr const char* entry = "nusken-ziegler-paper";

TEST(NuskenZieglerPaper, AnyDepthAndBlockSizeIsCorrect) {
  check_property([] {
    const size_t variables = draw(1, 3);
    const Ring ring = draw_ring(Rings::fields);
    const RingSpec& spec = Internals::core(ring);
    const bool slow = spec.is_extension() || spec.width() > 1;
    const Limits limits{.terms = slow ? 12U : 100U, .points = slow ? 20U : 200U, .huge_exponents = false};
    const Polynomials polynomials = draw_polynomials(spec, variables, limits);
    const Table points = draw_points(spec, variables, limits);
    const Settings settings{.isa = draw_level(),
                            .threads = static_cast<unsigned>(draw(1, 3)),
                            .block_size = draw(0, 1) == 0 ? 0 : size_t{1} << draw(0, 8),
                            .depth = draw(0, 3)};
    const Estimate estimate = find_algorithm(entry).plan(Shape::of(polynomials, points.rows), settings).estimate;
    RC_PRE(estimate.refusal.empty() && estimate.seconds < 0.05);
    RC_LOG() << describe(ring, polynomials) << "; " << points.rows << " points in blocks of " << settings.block_size
             << " at depth " << *settings.depth;
    RC_ASSERT(run(entry, polynomials, points, settings) == reference::evaluate(polynomials, points));
  });
}

/// Of a job whose every value is verified.
inline Statistics statistics_of(const char* name, const std::vector<std::uint64_t>& degrees, size_t count,
                                Options options = {}, Layout layout = Layout::random) {
  const Ring ring = Ring::parse(name);
  Source source(Internals::core(ring), Source::Style::uniform, 1);
  const Points points =
      Internals::points(ring, make_points(Internals::core(ring), degrees.size(), count, layout, source));
  options.algorithm = entry;
  options.verify = Verify::all;
  return evaluate(Polynomial::random(ring, {degrees}, 1), points, options).statistics();
}

inline Details::mapped_type detail(const Statistics& statistics, const char* key) { return statistics.details.at(key); }
inline Details::mapped_type is(const char* text) { return text; }
inline Details::mapped_type is(int number) { return static_cast<std::uint64_t>(number); }

TEST(NuskenZieglerPaper, EachLevelLeavesSevenEighthsOfTheMultiplications) {
  // One product of 8 by 8 by 64 at each of 16 nodes.
  std::uint64_t expected = 16 * 8 * 8 * 64;
  for (int depth = 0; depth <= 3; ++depth, expected = expected / 8 * 7) {
    const Statistics statistics = statistics_of("998244353", {7, 63}, 512, {.depth = depth});
    EXPECT_EQ(detail(statistics, "matrices"), is("8 by 8 by 64"));
    EXPECT_EQ(detail(statistics, "depth"), is(depth));
    EXPECT_EQ(statistics.phases.at("products"), expected) << depth;
    EXPECT_EQ(statistics.phases.contains("sums"), depth > 0);
  }
  EXPECT_EQ(detail(statistics_of("998244353", {7, 63}, 512, {.depth = too_many}), "depth"), is(3));
}

TEST(NuskenZieglerPaper, StrassensProductIsThePlainOneOnAnySides) {
  check_property([] {
    const RingSpec spec = Internals::core(Ring::parse(draw(0, 1) == 0 ? "65521" : "2^127-1"));
    const SharedArithmetic ring = make_arithmetic(spec, draw_level());
    const size_t width = ring->width();
    Source source(spec, Source::Style::uniform, draw(0, 999));
    const size_t rows = draw(1, 7);
    const size_t inner = draw(1, 7);
    const size_t columns = draw(1, 11);
    const DenseMatrix a{rows, inner, source.words(rows * inner)};
    const DenseMatrix b{inner, columns, source.words(inner * columns)};
    ElementList expected(rows * columns * width);
    for (size_t cell = 0; cell < rows * inner; ++cell) {
      Word* row = &expected[cell / inner * columns * width];
      ring->multiply_add(row, &b.cells[cell % inner * columns * width], single(&a.cells[cell * width]), each(row),
                         columns);
    }
    RC_ASSERT(strassen_product(*ring, a, b, strassen_levels(draw(1, 3), rows, inner, columns)).cells == expected);
  });
}

TEST(NuskenZieglerPaper, OneBlockGivesTheMatricesOfTheoremNine) {
  const Statistics statistics = statistics_of("998244353", {7, 15}, 128, {.block_size = 128, .depth = 1});
  EXPECT_EQ(detail(statistics, "blocks"), is(1));
  EXPECT_EQ(detail(statistics, "matrices"), is("4 by 4 by 16"));
}

TEST(NuskenZieglerPaper, MultipliesOnEigenOverEveryKindOfField) {
  for (const char* ring : {"2", "65521", "2^127-1", "GF(2^8)", "GF(2^64)", "GF(3^5)"}) {
    EXPECT_EQ(detail(statistics_of(ring, {3, 3}, 16, {.depth = 1}), "product"), is("eigen")) << ring;
  }
}

TEST(NuskenZieglerPaper, TakesTheFirstFactorThatNoPairExcludes) {
  const auto form = [](const char* name, const std::vector<ElementList>& coordinates) {
    const SharedArithmetic field = make_arithmetic(Internals::core(Ring::parse(name)), Isa::baseline);
    const Block block{std::vector<size_t>(coordinates[0].size()), coordinates};
    return separating_form(*field, {block}, std::vector<std::uint64_t>(coordinates.size(), 1));
  };
  // On the unit square, x + c y fails for c = 0, 1 and -1.
  const std::vector<ElementList> square{{0, 0, 1, 1}, {0, 1, 0, 1}};
  EXPECT_EQ(form("7", square), (ElementList{1, 2}));
  EXPECT_EQ(form("3", square), std::nullopt);
  // Then y + 2 z takes 0 to 3 on the cube, and 1 / c must be none of their differences.
  EXPECT_EQ(form("101", {{0, 0, 0, 0, 1, 1, 1, 1}, {0, 0, 1, 1, 0, 0, 1, 1}, {0, 1, 0, 1, 0, 1, 0, 1}}),
            (ElementList{1, 2, 4}));
  EXPECT_EQ(form("7", {{3, 4, 3}, {5, 6, 5}}), (ElementList{1, 0}));
}

TEST(NuskenZieglerPaper, ShearsAndExtendsOnlyWhereThePointsNeedIt) {
  for (const char* ring : {"998244353", "GF(2^16)"}) {
    for (const std::vector<std::uint64_t>& degrees : {std::vector<std::uint64_t>{9, 6}, {4, 3, 0, 2}}) {
      EXPECT_EQ(detail(statistics_of(ring, degrees, 90), "separating_form"), is("coordinate")) << ring;
      const Statistics on_axes = statistics_of(ring, degrees, 90, {.depth = 1}, Layout::axes);
      EXPECT_EQ(detail(on_axes, "separating_form"), is("shear")) << ring;
      EXPECT_EQ(detail(on_axes, "extension_degree"), is(1)) << ring;
    }
  }
  // The field has nodes enough for the product, but no form over it separates a block of 32 points.
  EXPECT_EQ(detail(statistics_of("7", {2, 2}, 200, {.block_size = 32}), "extension_degree"), is(5));
  EXPECT_EQ(detail(statistics_of("2", {3, 2}, 1), "extension_degree"), is(2));
}

TEST(NuskenZieglerPaper, RefusesWhatItCannotDo) {
  EXPECT_THROW(statistics_of("Z/10", {1, 1}, 4), LimitError);
  EXPECT_THROW(statistics_of("11", {1, 1}, 4, {.product = "integer"}), LimitError);
  EXPECT_THROW(statistics_of("GF(2)[a]/(a^1279+a^216+1)", {1, 1}, 4), LimitError);
  const Ring ring = Ring::parse("998244353");
  const Evaluator evaluator(Polynomial::random(ring, {{15, 15}}, 1), {.algorithm = entry, .memory = 4 << 20}, 16);
  EXPECT_EQ(evaluator(Points::random(ring, 2, 16, 2)).to_array().size(), 16);
  EXPECT_THROW(evaluator(Points::random(ring, 2, 100'000, 2)), LimitError);
}

}  // namespace mpeval::testing::paper
