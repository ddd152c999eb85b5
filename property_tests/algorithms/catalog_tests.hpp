#pragma once

#include "engine/catalog.hpp"
#include "property_tests/algorithm_properties.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing {

inline std::vector<std::string_view> all_but_the_reference() {
  std::vector<std::string_view> names;
  for (const Algorithm& entry : catalog()) {
    if (entry.name != "reference") names.push_back(entry.name);
  }
  return names;
}

TEST(Catalog, AgreesWithTheReferenceAtEveryLevel) {
  AlgorithmProperties entries(all_but_the_reference());
  Coverage coverage;
  expect_passed(entries.agree_with_the_reference([&](auto name, const RingSpec& ring) { coverage.add(name, ring); }));
  for (const std::string_view name : all_but_the_reference())
    EXPECT_TRUE(entries.tally(name).is_enough()) << name << " was hardly tried";
  // The entries that are slow over most rings have properties of their own.
  for (const char* name : {"horner", "direct", "yates", "trimmed", "nusken-ziegler"})
    coverage.expect(name, Coverage::fields);
  for (const char* name : {"horner", "direct", "yates", "trimmed"}) coverage.expect(name, Coverage::other_rings);
}

TEST(Catalog, EvaluatesEveryTinyPolynomialEverywhere) {
  for (const Algorithm& entry : catalog()) EXPECT_EQ(check_tiny_polynomials(entry.name), "") << entry.name;
}

TEST(Catalog, ValuesAreLinearInThePolynomial) {
  expect_passed(AlgorithmProperties(all_but_the_reference()).are_linear());
}

TEST(Catalog, ValuesOfAProductAreProductsOfValues) {
  expect_passed(AlgorithmProperties(all_but_the_reference()).respect_products());
}

TEST(Catalog, TheOrderOfPointsAndOfVariablesDoesNotMatter) {
  expect_passed(AlgorithmProperties(all_but_the_reference()).ignore_the_order());
}

TEST(Catalog, CountsOperationsWhateverTheThreadsAndLevel) {
  const Ring ring = Ring::parse("998244353");
  const Polynomial f = Polynomial::random(ring, {{63, 63}}, 1);
  const Points points = Points::random(ring, 2, 4096, 2);
  const auto count = [&](const char* name, unsigned threads, const char* level) {
    return evaluate(f, points, {.algorithm = name, .threads = threads, .isa = level}).statistics().operations;
  };
  EXPECT_EQ(count("horner", 1, "baseline"), 4096 * (4096 - 1));
  EXPECT_EQ(count("horner", 3, "avx512"), 4096 * (4096 - 1));
  EXPECT_NEAR(count("direct", 2, "avx512"), 4096 * 4096, 4096 * 400);
}

TEST(Catalog, OneFrequentCoordinateDoesNotPassForAGrid) {
  const RingSpec ring = Internals::core(Ring::parse("998244353"));
  Source source(ring, Source::Style::uniform, 1);
  const auto choice = [&](Layout layout) {
    const Table points = make_points(ring, 2, 160'000, layout, source);
    const Shape shape{ring, {std::make_shared<Support>(Support::box({1023, 1023}))}, points.rows, &points};
    return choice_for(shape, {supported_isa()});
  };
  EXPECT_EQ(choice(Layout::grid), "yates");
  EXPECT_EQ(choice(Layout::axes), "nusken-ziegler");
}

TEST(Catalog, PlansByPredictedTimeWithinTheMemory) {
  const RingSpec ring = Internals::core(Ring::parse("998244353"));
  const auto choice = [&](std::uint64_t degree, size_t points, std::uint64_t memory) {
    const Shape shape{ring, {std::make_shared<Support>(Support::box({degree, degree}))}, points};
    return choice_for(shape, {supported_isa(), 1, memory});
  };
  EXPECT_EQ(choice(1023, 1 << 20, too_many), "nusken-ziegler");
  EXPECT_EQ(choice(1023, 1, too_many), "yates");
  EXPECT_NE(choice(1023, 1 << 20, 12 << 20), "reference");
  EXPECT_THROW(choice(1023, 1 << 20, 1 << 20), LimitError);
}

}  // namespace mpeval::testing
