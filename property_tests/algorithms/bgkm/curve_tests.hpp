#pragma once

#include <algorithm>

#include "algebra/univariate/nodes.hpp"
#include "algorithms/bgkm/cost.hpp"
#include "algorithms/bgkm/hermite.hpp"
#include "algorithms/bgkm/level.hpp"
#include "engine/catalog.hpp"
#include "engine/planner.hpp"
#include "property_tests/algorithms/bgkm/derivative_tests.hpp"

namespace mpeval::testing {

/// Degrees with many divisors, prime ones, and elements of several words.
inline Ring draw_small_characteristic() {
  static const std::vector<Ring> rings = [] {
    std::vector<Ring> made;
    for (const char* name : {"GF(2)", "GF(5)", "GF(2^2)", "GF(2^7)", "GF(2^8)", "GF(2^12)", "GF(2^13)", "GF(2^16)",
                             "GF(2^66)", "GF(3^2)", "GF(3^5)", "GF(3^6)", "GF(5^3)", "GF(7^4)", "GF(31^2)",
                             "GF(257)[a]/(a^2-3)", "GF(3)[a]/(a+1)", "GF(2)[a]/(a+1)", "GF(2)[a]/(a^4+a^3+a^2+a+1)"})
      made.push_back(Ring::parse(name));
    return made;
  }();
  return rings[draw(0, rings.size() - 1)];
}

inline Table run_tower(const bgkm::Tower& tower, const Polynomials& f, const Table& points, const Settings& settings) {
  Table values(f.ring, points.rows, f.members.size());
  bgkm::prepare(tower, f, settings)->evaluate(points, values, settings.threads);
  return values;
}

inline bgkm::Tower first_tower(const bgkm::Version& version, const Polynomial& f) {
  return bgkm::find_towers(version, Shape::of(Internals::core(f), 0)).towers.at(0);
}

inline std::string detail(const Values& values, const std::string& name) {
  const auto& value = values.statistics().details.at(name);
  return value.index() == 0 ? std::to_string(std::get<0>(value)) : std::get<1>(value);
}

TEST(Bgkm, EveryVersionDepthAndMultiplicityAgreesWithTheReference) {
  Coverage coverage;
  check_property(
      [&] {
        const Ring ring = draw_small_characteristic();
        const RingSpec& spec = Internals::core(ring);
        const size_t variables = draw(1, 3);
        const Limits limits{.terms = 30, .polynomials = 2, .points = 20, .huge_exponents = false};
        const Polynomials f = draw_polynomials(spec, variables, limits);
        const Table points = draw_points(spec, variables, limits);
        const bgkm::Version version{draw(0, 1) == 1, draw(0, 1) * draw(0, 3), draw(0, 1) == 1};
        const Settings settings{draw_level(), static_cast<unsigned>(draw(1, 3))};
        const Shape shape = Shape::of(f, points.rows);
        bgkm::Choice choice = bgkm::choose_tower(version, shape, settings);
        if (!choice.estimate.refusal.empty() || choice.estimate.seconds > 0.02) return;
        // More derivatives than are needed do no harm.
        choice.tower.multiplicity += draw(0, 1) * draw(0, 1);
        if (draw(0, 2) == 0) choice.tower.merging_bytes = draw(0, 20000);
        RC_LOG() << describe(ring, f);
        RC_ASSERT(run_tower(choice.tower, f, points, settings) == reference::evaluate(f, points));
        const char* form = version.uses_derivatives ? "derivatives" : "values";
        coverage.add("bgkm", spec);
        coverage.add_depth(form, version.depth);
      },
      4);
  coverage.expect("bgkm", {"binary field", "small prime", "odd extension field"});
  for (const char* form : {"values", "derivatives"})
    coverage.expect(form, {"depth 0", "depth 1", "depth 2", "depth 3"});
}

// In these towers no field's degree divides the next one's, so no generator is a node. Both slips of the printed
// Algorithms 5 and 6 give wrong values here, and so does leaving the binomial out.
TEST(Bgkm, DescendsThroughFieldsThatAreNotNested) {
  for (const auto& [name, fields] :
       {std::pair("GF(2^12)", "GF(2^12), GF(2^5), GF(2^4)"), std::pair("GF(3^12)", "GF(3^12), GF(3^3), GF(3^2)")}) {
    const Ring ring = Ring::parse(name);
    const Polynomial f = Polynomial::random(ring, {{2, 2}}, 1);
    const Points points = Points::random(ring, 2, 100, 2);
    const Values values = evaluate(f, points, {.algorithm = "bgkm-descent", .depth = 1});
    EXPECT_EQ(detail(values, "fields"), fields);
    EXPECT_EQ(values.to_array(), evaluate(f, points, {.algorithm = "reference"}).to_array()) << name;
  }
}

TEST(Bgkm, MergesPointsSoThatGreatDepthsStayQuick) {
  const Ring ring = Ring::parse("GF(2^12)");
  const Polynomial f = Polynomial::random(ring, {{2, 2}}, 1);
  const Values values =
      evaluate(f, Points::random(ring, 2, 5, 2), {.algorithm = "bgkm-descent", .verify = Verify::all, .depth = 40});
  EXPECT_LT(values.statistics().operations, 100'000'000U);
}

TEST(Bgkm, MergesPointsOverTheWholeJobWhereMemoryAllows) {
  const Ring ring = Ring::parse("GF(2^12)");
  const Polynomial f = Polynomial::random(ring, {{2, 2}}, 1);
  const Points points = Points::random(ring, 2, 70000, 2);
  const Values whole = evaluate(f, points, {.algorithm = "bgkm-descent", .threads = 2});
  EXPECT_EQ(whole.to_array(), evaluate(f, points, {.algorithm = "horner"}).to_array());
  // The curves cover the plane over GF(2^5), and each of its points goes down once.
  EXPECT_EQ(detail(whole, "groups") + " " + detail(whole, "merged_points"), "1 1024");
  const Planner streamed{Shape::of(Internals::core(f), 1 << 22), {.threads = 2}, true};
  EXPECT_EQ(streamed.choose("bgkm-descent").batch_size, 1U << 22);

  const Ring large = Ring::parse("GF(2^61)");
  const Polynomial g = Polynomial::random(large, {{2, 2}}, 1);
  const Points few = Points::random(large, 2, 100, 2);
  const Values tight = evaluate(g, few, {.algorithm = "bgkm-descent", .threads = 1, .memory = 5 << 20});
  EXPECT_EQ(tight.to_array(), evaluate(g, few, {.algorithm = "horner"}).to_array());
  EXPECT_NE(detail(tight, "groups"), "1");
}

// A matrix for each axis would take d products a cell.
TEST(Bgkm, ATableTakesLogarithmicallyManyProductsACell) {
  const Ring ring = Ring::parse("GF(2^7)");
  const Polynomial f = Polynomial::random(ring, {{31, 31}}, 1);
  for (const auto& [name, derivatives] : {std::pair("bgkm-paper-curves", 1), {"bgkm-derivatives", 3}}) {
    const Values values = evaluate(f, Points::random(ring, 2, 3, 2), {.algorithm = name, .verify = Verify::all});
    const std::uint64_t entries = std::stoull(detail(values, "table_cells")) * derivatives * ring.degree();
    EXPECT_LE(values.statistics().phases.at("tables"), 7 * entries) << name;
  }
}

TEST(Bgkm, GivesTheWorkedExample) {
  const Ring ring = Ring::parse("GF(3)[a]/(a^2+1)");
  const Polynomial f = Polynomial::parse(ring, "1 + a*x + 2*y + (1+a)*x*y");
  const Values values = evaluate(f, Points::parse(ring, "1+a, 1+2*a"), {.algorithm = "bgkm-paper-curves"});
  EXPECT_EQ(values.to_array(), std::vector<Word>{4});
  // The weights of the nodes 0, 1 and 2 for the value at a are 2, 1 + 2a and 1 + a.
  EXPECT_EQ(hermite_weights(*make_arithmetic(Internals::core(ring), Isa::baseline), {0, 0, 1, 0, 2, 0}, 1,
                            {1, 0, 0, 1, 2, 0}),
            (ElementList{2, 0, 1, 2, 1, 1}));
}

// Interpolating a coordinate of the curve gives g(b), which must be the point.
TEST(Bgkm, CurvesPassThroughTheirPointsAndStayOnTheGrid) {
  check_property([] {
    const Ring ring = draw_small_characteristic();
    const RingSpec& spec = Internals::core(ring);
    const bgkm::Tower tower =
        first_tower({draw(0, 1) == 1, draw(0, 2), draw(0, 1) == 1}, Polynomial::random(ring, {{1, 2}}, 1));
    const std::vector<FieldOver> fields = bgkm::make_fields(tower, spec, draw_level());
    const size_t i = draw(0, tower.levels() - 1);
    const bgkm::Level level(tower, fields, i);
    const ElementList points = draw_source(fields[i].spec()).words(2 * 7);
    bgkm::Level::Curves curves(level);
    curves.draw(points.data(), 7);
    ElementList found(points.size());
    std::vector<Word> cells(7 * level.nodes());
    for (size_t v = 0; v < 2; ++v) {
      curves.interpolate(&found[v * found.size() / 2], curves.coordinate(v));
      bgkm::append_coordinate(*fields[i + 1].ring(), tower.p, cells.data(), curves.coordinate(v), cells.size());
    }
    RC_ASSERT(found == points);
    RC_ASSERT(std::ranges::max(cells) < fields[i + 1].ring()->size() * fields[i + 1].ring()->size());
  });
}

// Checks a polynomial over GF(3), which is what each component is, on a curve from GF(3^4) to GF(3^3).
TEST(Bgkm, RestrictionsHaveTheirDegreeAndCoefficientsInTheSubfield) {
  const Ring ring = Ring::parse("GF(3^4)");
  const bgkm::Tower tower{3, {4, 3}, 1, 1, {27}, {0, 1}, {2, 3}};
  const std::vector<FieldOver> fields = bgkm::make_fields(tower, Internals::core(ring), supported_isa());
  const Arithmetic& small = *fields[1].ring();
  const RingSpec& spec = fields[1].spec();
  ElementList coefficients(12 * 3);
  for (size_t i = 0; i < 12; ++i) coefficients[3 * i] = (i * i + 1) % 3;
  const Terms f(Support::box({2, 3}), ElementArray::from_words(spec, coefficients.data(), 12));
  const bgkm::Level level(tower, fields, 0);
  bgkm::Level::Curves curves(level);
  curves.draw(ElementList{1, 2, 0, 1, 0, 1, 1, 2}.data(), 1);
  Table on_curve(spec, 27, 2);
  for (size_t v = 0; v < 2; ++v) on_curve.store_column(curves.coordinate(v), v, 0, 27);
  ElementList identity(27 * 27 * 3);
  for (size_t i = 0; i < 27; ++i) identity[i * 28 * 3] = 1;
  const ElementList weights = hermite_weights(small, first_elements(small, 27), 1, identity);

  for (const Order& order : {Order{0, 0}, Order{1, 0}, Order{2, 0}}) {
    const ElementList values = words_of(reference::evaluate({spec, {differentiate(spec, f, order)}}, on_curve).cells);
    size_t degree = 0;
    for (size_t j = 0; j < 27; ++j) {
      ElementList sum(3);
      for (size_t i = 0; i < 27; ++i)
        small.multiply_add(sum.data(), &values[3 * i], single(&weights[(27 * j + i) * 3]), each(sum.data()), 1);
      EXPECT_EQ(sum[1] + sum[2], 0U);
      if (sum[0] != 0) degree = j;
    }
    EXPECT_EQ(degree, 3 * (5 - order[0] - order[1]));
  }
}

TEST(Bgkm, ComponentTablesCommuteWithFrobenius) {
  const RingSpec spec = small_field(3, 3);
  const SharedArithmetic ring = make_arithmetic(spec, supported_isa());
  const Ring large = Ring::parse("GF(3^5)");
  const FieldOver source(Internals::core(large), small_field(3, 1), supported_isa());
  const ElementList coefficients = Source(source.spec(), Source::Style::uniform, 1).words(9);
  ElementList parts(5 * 9 * 3);
  source.split_into({spec, small_field(3, 1), supported_isa()}).apply(parts.data(), coefficients.data(), 9);
  const ElementList nodes = first_elements(*ring, 27);
  const DerivativeTable table(ring, ElementArray::from_words(spec, &parts[27], 9), {{2, 2}}, nodes, 1);
  const auto cube = [&](const Word* x) {
    ElementList power(3);
    ring->power(power.data(), x, 3);
    return power;
  };
  for (Word cell = 0; cell < table.cells(); ++cell) {
    const Word conjugate =
        27 * ring->index_of(cube(&nodes[cell / 27 * 3]).data()) + ring->index_of(cube(&nodes[cell % 27 * 3]).data());
    ElementList values(6);
    table.read(values.data(), std::vector{cell, conjugate});
    ASSERT_EQ(cube(values.data()), ElementList(values.begin() + 3, values.end()));
  }
}

TEST(Bgkm, TheNumberOfNodesIsSharp) {
  const Ring ring = Ring::parse("GF(2^8)");
  const Points drawn = Points::random(ring, 3, 50, 1);
  const Table& points = Internals::core(drawn);
  // Lines over GF(16) have 16 nodes, so they reach total degree 15.
  const Polynomial within = Polynomial::random(ring, {{5, 5, 5}}, 2);
  const Polynomial beyond = Polynomial::random(ring, {{5, 5, 6}}, 2);
  bgkm::Tower tower = first_tower({.allows_subfield = true}, within);
  EXPECT_EQ(tower.field_degrees, (std::vector<size_t>{8, 4}));
  EXPECT_EQ(tower.nodes[0], 16U);
  EXPECT_TRUE(run_tower(tower, Internals::core(within), points, {}) ==
              reference::evaluate(Internals::core(within), points));
  tower.degrees = {5, 5, 6};
  EXPECT_FALSE(run_tower(tower, Internals::core(beyond), points, {}) ==
               reference::evaluate(Internals::core(beyond), points));
  EXPECT_GT(first_tower({.allows_subfield = true}, beyond).field_degrees[1], 4U);
}

TEST(Bgkm, OperationsPerPointGrowWithTheDegreeAndNotTheTerms) {
  const Ring ring = Ring::parse("GF(2^16)");
  const Points points = Points::random(ring, 3, 1000, 1);
  const auto operations = [&](std::uint64_t degree) {
    const Polynomial f = Polynomial::random(ring, {{degree, degree, degree}}, 2);
    const Values values = Evaluator(f, {.algorithm = "bgkm-curves"})(points);
    EXPECT_EQ(values.to_array(), evaluate(f, points, {.algorithm = "direct"}).to_array());
    EXPECT_EQ(detail(values, "curves"), "GF(2^8) (our extension)");
    EXPECT_EQ(detail(values, "table_cells"), "16777216");
    EXPECT_EQ(detail(values, "cells_per_point"), std::to_string(3 * degree + 1));
    return values.statistics().operations;
  };
  EXPECT_LE(operations(63), 6 * operations(15));
}

TEST(Bgkm, RefusesWithTheCause) {
  const auto refusal = [](const char* ring, const std::vector<std::uint64_t>& degrees, const Settings& settings) {
    const Shape shape{Internals::core(Ring::parse(ring)), {std::make_shared<Support>(Support::box(degrees))}, 10};
    return estimate_of(settings.depth ? "bgkm-descent" : "bgkm-paper-curves", shape, settings).refusal;
  };
  EXPECT_EQ(refusal("GF(2^16)", {63, 63, 63}, {.memory = 1 << 30}),
            "its table has 2^36 cells over GF(2^12) and takes 512 GiB, and the limit (Options::memory) is 1 GiB");
  EXPECT_NE(refusal("Z/4", {1}, {}).find("field"), std::string::npos);
  EXPECT_NE(refusal("GF(2^61-1)", {1}, {}).find("small characteristic"), std::string::npos);
  EXPECT_NE(refusal("GF(2^8)", {1}, {.depth = 65}).find("Options::depth"), std::string::npos);
  EXPECT_NE(refusal("GF(2^8)", {max_exponent}, {}).find("nodes"), std::string::npos);
  EXPECT_NE(refusal("GF(2)", {max_exponent, max_exponent}, {}).find("memory"), std::string::npos);
  EXPECT_NE(refusal("GF(4)", std::vector<std::uint64_t>(5000, 1), {.depth = 64}).find("2^"), std::string::npos);
}

}  // namespace mpeval::testing
