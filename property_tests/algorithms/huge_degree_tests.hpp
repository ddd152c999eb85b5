#pragma once

#include "engine/catalog.hpp"
#include "property_tests/properties.hpp"

// Degrees whose sums and products wrap. Every call gives the right values or a LimitError.
namespace mpeval::testing {

inline constexpr std::uint64_t small_memory = 1 << 22;

inline std::vector<std::uint64_t> draw_wrapping_exponents(size_t count) {
  std::vector<std::uint64_t> exponents(count);
  for (std::uint64_t& exponent : exponents) {
    exponent = draw(0, 5) == 5 ? 0 : wrapping_exponents.at(draw(0, wrapping_exponents.size() - 1));
  }
  return exponents;
}

inline Polynomial draw_huge_polynomial(const Ring& ring, size_t variables) {
  const std::vector<std::uint64_t> ones(draw(1, 3), 1);
  return Polynomial::sparse(ring, variables, draw_wrapping_exponents(variables * ones.size()), ones);
}

inline Ring draw_small_ring() {
  constexpr std::array names{"1000000007", "2", "3", "257", "Z/2^32", "2^64-59", "GF(2^8)", "GF(9)", "Z/4[a]/(a^2+1)"};
  return Ring::parse(names.at(draw(0, names.size() - 1)));
}

/// Whether the call was not refused.
inline bool is_right_or_refused(const std::function<Values()>& call, const Values& expected) {
  try {
    RC_ASSERT(Internals::core(call()) == Internals::core(expected));
    return true;
  } catch (const LimitError&) {
    return false;
  }
}

inline Options named(std::string_view algorithm) {
  return {.algorithm = std::string(algorithm), .threads = 1, .memory = small_memory};
}

TEST(HugeDegrees, EveryAlgorithmAtPointsAndOnGrids) {
  std::map<std::string_view, size_t> runs;
  check_property([&] {
    const Ring ring = draw_small_ring();
    const size_t variables = draw(1, 4);
    const Polynomial f = draw_huge_polynomial(ring, variables);
    const Points points = Internals::points(ring, draw_points(Internals::core(ring), variables, {.points = 70}));
    const Grid grid = Grid::from_arrays(ring, {variables, {1, 0}}).trimmed(draw(1, 4));
    RC_LOG() << describe(ring, Internals::core(f)) << "; " << points.size() << " points\n";
    const Values at_points = evaluate(f, points, named("reference"));
    const Values on_grid = evaluate(f, grid.points(), named("reference"));
    for (const Algorithm& entry : catalog()) {
      RC_LOG() << entry.name << "\n";
      const Options options = named(entry.name);
      runs[entry.name] += is_right_or_refused([&] { return evaluate(f, points, options); }, at_points) ? 1 : 0;
      is_right_or_refused([&] { return evaluate(f, grid, options); }, on_grid);
      if (!prepares_from_points(entry)) continue;
      is_right_or_refused([&] { return Evaluator(points, f, options)(f); }, at_points);
    }
  });
  for (const char* name : {"horner", "direct", "yates", "trimmed", "nusken-ziegler"}) EXPECT_GT(runs[name], 0) << name;
}

TEST(HugeDegrees, ATotalDegreeOfTwoToTheSixtyFourAtEqualPoints) {
  const Ring ring = Ring::parse("1000000007");
  const Polynomial f = Polynomial::parse(ring, "x^(2^63)*y^(2^63)");
  std::vector<std::uint64_t> coordinates;
  for (int i = 0; i < 17; ++i) coordinates.insert(coordinates.end(), {2, 3});
  const Points points = Points::from_array(ring, 2, coordinates);
  const std::vector<std::uint64_t> expected(17, 300752360);
  EXPECT_EQ(evaluate(f, points, named("nusken-ziegler")).to_array(), expected);
  EXPECT_EQ(Evaluator(points, f, named("nusken-ziegler"))(f).to_array(), expected);
}

TEST(HugeDegrees, CompositionSubstitutionAndTables) {
  size_t compositions = 0;
  check_property([&] {
    const Ring ring = draw_small_ring();
    const size_t variables = draw(1, 2);
    const Polynomial f = draw_huge_polynomial(ring, variables);
    RC_LOG() << describe(ring, Internals::core(f)) << "\n";
    const auto at = [&](const Polynomial& g, const Points& points) { return evaluate(g, points, named("reference")); };
    const auto image = [&](const Polynomial& maps, const Points& points) {
      return Points::from_array(ring, maps.size(), at(maps, points).to_array());
    };

    std::vector<Polynomial> parts;
    parts.push_back(draw_huge_polynomial(ring, 1));
    parts.resize(variables, Polynomial::box(ring, {1}, std::vector<std::uint64_t>{0, 1}));
    const Polynomial inner = Polynomial::join(parts);
    const Polynomial modulus = Polynomial::parse(ring, "t*(t - 1)*(t + 1)");
    const Points roots = Points::parse(ring, "0\n1\n-1");
    const Values composed = at(f, image(inner, roots));
    if (is_right_or_refused([&] { return at(compose(f, inner, modulus, named("auto")), roots); }, composed))
      ++compositions;
    is_right_or_refused([&] { return at(compose(f, inner, modulus, named("horner")), roots); }, composed);

    const Polynomial forms = Polynomial::random(ring, {{1, 1}, 1, {}, variables}, draw(0, 99));
    const Points points = Points::random(ring, 2, 5, 1);
    is_right_or_refused([&] { return at(substitute(f, forms, named("auto")), points); }, at(f, image(forms, points)));

    const size_t digits = draw(1, 64);
    is_right_or_refused([&] { return UnivariateTable(parts[0], digits, named("auto"))(roots); }, at(parts[0], roots));
  });
  EXPECT_GT(compositions, 0);
}

TEST(HugeDegrees, PredictionsAreNumbersAndRandomTermsKeepTheirBounds) {
  check_property([] {
    const Ring ring = draw_small_ring();
    RandomPolynomial shape{draw_wrapping_exponents(draw(1, 4))};
    if (draw(0, 1) == 1) shape.total_degree = draw_wrapping_exponents(1)[0] + draw(0, 1) * (max_exponent - 1);
    const Support bounds = Support::trimmed(shape.degrees, shape.total_degree.value_or(too_many));
    if (bounds.size() == too_many || draw(0, 1) == 1) shape.terms = std::min<std::uint64_t>(bounds.size(), 3);
    for (const Prediction& prediction : predict(ring, shape, draw(1, 1000), named("auto"), draw(0, 1) == 1)) {
      RC_LOG() << prediction.algorithm << "\n";
      if (prediction.refusal.empty())
        RC_ASSERT(prediction.seconds > 0 && std::isfinite(prediction.seconds + prediction.bytes));
    }
    if (!shape.terms) return;
    const Polynomial f = Polynomial::random(ring, shape, draw(0, 99));
    const Support& support = *Internals::core(f).members[0].support;
    RC_ASSERT(support.size() == *shape.terms && support.total_degree() <= bounds.total_degree());
    RC_ASSERT(std::ranges::equal(support.degrees(), bounds.degrees(), std::less_equal()));
  });
}

}  // namespace mpeval::testing
