#pragma once

#include <malloc.h>

#include "property_tests/engine/rewrite_tests.hpp"

namespace mpeval::testing {

inline const Ring& transform_prime() {
  static const Ring ring = Ring::parse("998244353");
  return ring;
}

/// What planning alone gives for so many unknown points, on one thread.
inline Schedule schedule_for(const Polynomial& f, size_t points, Options options = {}) {
  options.threads = 1;
  return Job(Internals::core(f), points, make_request(options)).schedule();
}

TEST(Planner, AFarTermDoesNotHideThatTheOthersAreDense) {
  const Polynomial dense = Polynomial::random(transform_prime(), {{63, 63}}, 1).with_names({"x", "y"});
  std::ostringstream text;
  text << dense;
  const double alone = schedule_for(dense, 200'000).plan.estimate.seconds;
  for (const char* far : {"x^100000*y^100000 + ", "x^100000*y^100000, ", "y^300 + "}) {
    const Polynomial f = Polynomial::parse(transform_prime(), far + text.str(), {{"x", "y"}});
    EXPECT_LT(schedule_for(f, 200'000).plan.estimate.seconds, 1.5 * alone) << far;
  }
}

TEST(Planner, ATightLimitGivesPanelsAndNotTheReference) {
  const Polynomial f = Polynomial::random(transform_prime(), {{255, 255}}, 1);
  const Points points = Points::random(transform_prime(), 2, 50, 2);
  for (const char* algorithm : {"auto", "horner", "direct"}) {
    const Values values = evaluate(f, points, {.algorithm = algorithm, .threads = 1, .memory = 400'000});
    EXPECT_GT(detail(values.statistics().details, "panels"), 1) << algorithm;
    EXPECT_EQ(values.to_array(), evaluate(f, points).to_array());
  }
  EXPECT_THROW(evaluate(f, points, {.algorithm = "nusken-ziegler", .memory = 400'000}), LimitError);
}

TEST(Planner, UnlikePolynomialsArePricedApart) {
  const Polynomial dense = Polynomial::random(transform_prime(), {{200, 200}}, 1);
  const Polynomial constants = Polynomial::random(transform_prime(), {.degrees = {0, 0}, .polynomials = 200}, 1);
  const Planner planner{Shape::of(Internals::core(Polynomial::join({dense, constants})), 10'000), {supported_isa()}};
  for (const char* name : {"horner", "direct", "nusken-ziegler"}) {
    EXPECT_LT(planner.choose("auto").plan.estimate.seconds, planner.choose(name).plan.estimate.seconds) << name;
  }
  // The values leave little room for those of a panel.
  const Settings tight{supported_isa(), 1, static_cast<std::uint64_t>(1.1 * planner.shape.value_bytes())};
  EXPECT_NE(choice_for(planner.shape, tight), "reference");
}

TEST(Planner, ATrimmedBoxInManyVariablesIsCutEvenly) {
  const Ring ring = Ring::parse("31");
  const Polynomial f = Polynomial::random(ring, {std::vector<std::uint64_t>(200, 2), 2}, 1);
  const Points points = Points::random(ring, 200, 3, 2);
  const Values values = evaluate(f, points, {.algorithm = "horner", .threads = 1, .memory = 300'000});
  EXPECT_EQ(values.to_array(), evaluate(f, points, {.algorithm = "reference"}).to_array());
  EXPECT_GT(detail(values.statistics().details, "panels"), 1);
  EXPECT_LT(detail(values.statistics().details, "panels"), 40);
}

TEST(Planner, AGridIsListedIfNoAlgorithmForGridsFits) {
  const Ring ring = Ring::parse("499");
  const Polynomial f = Polynomial::parse(ring, "x*y + 1");
  const Grid grid = Grid::all(ring, 2);
  const Values values = evaluate(f, grid, {.threads = 1, .memory = 800'000});
  EXPECT_EQ(find_algorithm(values.statistics().algorithm).takes, PointKind::listed);
  EXPECT_EQ(values.to_array(), evaluate(f, grid).to_array());
}

TEST(Planner, AnEvaluatorPlansAgainForMuchLargerCalls) {
  const Polynomial f = Polynomial::random(transform_prime(), {{63, 63}}, 1);
  const Points one = Points::random(transform_prime(), 2, 1, 2);
  const Points many = Points::random(transform_prime(), 2, 4096, 2);
  for (const size_t expected : {0, 1}) {
    const Evaluator evaluator(f, {.threads = 1}, expected);
    const std::string first = evaluator(one).statistics().algorithm;
    EXPECT_EQ(find_algorithm(first).takes, PointKind::listed);
    const Values values = evaluator(many);
    const Values planned = Evaluator(f, {.threads = 1}, many.size())(many);
    EXPECT_EQ(values.to_array(), planned.to_array());
    EXPECT_EQ(values.statistics().details, planned.statistics().details);
    EXPECT_EQ(evaluator(many).statistics().prepare_seconds, values.statistics().prepare_seconds);
    EXPECT_EQ(evaluator(one).statistics().algorithm, first);
  }
  const Evaluator named(f, {.algorithm = "nusken-ziegler"}, 1);
  EXPECT_EQ(named(many).statistics().prepare_seconds, named(one).statistics().prepare_seconds);
}

TEST(Planner, AListOfVariablesTakesNoMemoryPerPairOfThem) {
  constexpr size_t count = 5000;
  std::string text = "x0";
  for (size_t v = 1; v < count; ++v) text += ", x" + std::to_string(v);
  const size_t before = mallinfo2().uordblks;
  const Polynomial f = Polynomial::parse(transform_prime(), text);
  EXPECT_LT(mallinfo2().uordblks, before + 1000 * count);
  const Points point = Points::random(transform_prime(), count, 1, 1);
  EXPECT_EQ(evaluate(f, point).to_array(), point.to_array());
}

TEST(Planner, SeveralPolynomialsOnOneBoxNeedNoGathering) {
  const auto box = std::make_shared<const Support>(Support::box({23, 40, 190}));
  EXPECT_EQ(choice_for({Internals::core(Ring::parse("3^20")), {7, box}, 4}, {supported_isa()}), "yates");
}

TEST(Planner, OneOuterTermAddsLittleToATrimmedGrid) {
  const Support grid = Support::trimmed(std::vector<std::uint64_t>(40, 2), 2);
  std::ostringstream text;
  text << Polynomial::random(transform_prime(), {grid.degrees(), 2}, 1);
  const auto seconds = [&](const std::string& polynomial) {
    Shape shape = Shape::of(Internals::core(Polynomial::parse(transform_prime(), polynomial)), grid.size());
    shape.grid = &grid;
    return estimate_of("trimmed", shape).seconds;
  };
  EXPECT_LT(seconds("x1^99*x2^99 + " + text.str()), 2 * seconds(text.str()));
}

TEST(Planner, SmallerBatchesDoNotRepeatTheTimeOfATable) {
  const auto support = std::make_shared<const Support>(Support::trimmed({10, 10, 10, 10}, 10));
  const auto seconds = [&](std::uint64_t memory) {
    const Planner planner{
        {Internals::core(Ring::parse("31")), {support}, 1'000'000}, {supported_isa(), 1, memory}, true};
    return planner.choose("bgkm-curves").plan.estimate.seconds;
  };
  EXPECT_LT(seconds(2'800'000), 1.5 * seconds(too_many));
}

TEST(Planner, PricesScatteredTermsByTheirGapsAndExponents) {
  const auto choice = [](const char* ring, const RandomPolynomial& shape, size_t points, Isa isa = supported_isa()) {
    return choice_for(Shape::of(Internals::core(Polynomial::random(Ring::parse(ring), shape, 1)), points), {isa});
  };
  // Most of the work is on the table of powers, which a matrix product would convert as well.
  EXPECT_EQ(choice("3^20", {{2'000'000, 2'000'000, 2'000'000}, {}, 10}, 50'000), "horner");
  EXPECT_EQ(choice("10^9+7", {std::vector<std::uint64_t>(20, 2), 5}, 10'000), "direct");
  EXPECT_EQ(choice("2", {{50'000, 50'000, 50'000}, {}, 10'000}, 100'000), "yates");
  // The reference must promise to halve the time. Its price is the same at every level, and the others' is not.
  EXPECT_EQ(choice("251", {std::vector<std::uint64_t>(6, 3000), {}, 30'000}, 1, Isa::baseline), "reference");
}

class Notes : public ::testing::Test {
 protected:
  Options noting(Options options) {
    notes.clear();
    options.on_note = [this](const std::string& note) { notes.push_back(note); };
    return options;
  }

  std::vector<std::string> notes;
};

TEST_F(Notes, NameEachIgnoredOptionOnce) {
  using Texts = std::vector<std::string>;
  const Ring ring = Ring::parse("7");
  const Polynomial f = Polynomial::parse(ring, "x*y + 1");
  const Points points = Points::parse(ring, "1,2\n3,4");
  evaluate(f, points, noting({.algorithm = "nusken-ziegler", .block_size = 2, .depth = 1}));
  EXPECT_EQ(notes, Texts{"nusken-ziegler does not use Options::depth, so it is ignored"});
  evaluate(f, points, noting({.algorithm = "amortized", .depth = 1, .one_off = OneOff::chunks}));
  EXPECT_EQ(notes, Texts{});
  const Evaluator evaluator(points, f, noting({.algorithm = "horner", .block_size = 2, .one_off = OneOff::chunks}));
  evaluator(f);
  EXPECT_EQ(notes.size(), 2);
  const Grid grid = Grid::all(ring, 2);
  const Options deep = noting({.depth = 2});
  interpolate(evaluate(f, grid, deep), grid, deep);
  EXPECT_EQ(notes, Texts(2, "yates does not use Options::depth, so it is ignored"));
  const Polynomial x = Polynomial::parse(ring, "x");
  compose(x, x, Polynomial::parse(ring, "x^2+1"), noting({.block_size = 4}));
  EXPECT_EQ(notes, Texts{"baby-giant does not use Options::block_size, so it is ignored"});
}

TEST_F(Notes, SayWhenALimitCostsMuch) {
  const Polynomial f = Polynomial::random(transform_prime(), {{511, 511}}, 1);
  schedule_for(f, 20'000, noting({.memory = 300'000}));
  ASSERT_EQ(notes.size(), 1);
  EXPECT_TRUE(notes[0].starts_with("within the limit (Options::memory) of 293")) << notes[0];
  schedule_for(f, 20'000, noting({.memory = 1 << 29}));
  EXPECT_TRUE(notes.empty());
}

}  // namespace mpeval::testing
