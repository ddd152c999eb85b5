#pragma once

#include <future>

#include "engine/catalog.hpp"
#include "property_tests/algorithms/amortized/algebra_tests.hpp"

namespace mpeval::testing {

inline Words by_horner(const Polynomial& f, const Points& points) {
  return evaluate(f, points, {.algorithm = "horner"}).to_array();
}

inline std::uint64_t count(const Values& values, const char* key) {
  return std::get<std::uint64_t>(values.statistics().details.at(key));
}

TEST(EvaluatorFromPoints, ServesPolynomialsLikeItsOwnAndAnyOthers) {
  check_property(
      [] {
        const Ring ring = draw_ring(Rings::fields);
        const RingSpec& spec = Internals::core(ring);
        const std::string name =
            std::array{"nusken-ziegler", "nusken-ziegler", "amortized", "auto", "direct"}.at(draw(0, 4));
        const bool small = is_slow(spec) || name == "amortized";
        const size_t variables = draw(1, 3);
        const Limits limits{.terms = small ? 25U : 150U, .points = small ? 40U : 700U, .huge_exponents = false};
        const Polynomials like = draw_polynomials(spec, variables, limits);
        const Points points = Internals::points(ring, draw_points(spec, variables, limits));
        Polynomials same{spec, {}};
        for (const Terms& terms : like.members)
          same.members.emplace_back(terms.support, draw_source(spec).elements(terms.support->size()));
        const Polynomials others = draw_polynomials(spec, variables, limits);
        for (const Polynomials& polynomials : {like, others}) {
          RC_PRE(name != "amortized" ||
                 estimate_of("amortized", Shape::of(polynomials, points.size()), {}).seconds < 0.03);
        }
        RC_LOG() << name << ", " << describe(ring, like) << "; " << points.size() << " points";
        const Options options{.algorithm = name, .threads = 2, .block_size = draw(0, 1) * (size_t{2} << draw(0, 3))};
        const Evaluator evaluator(points, Internals::polynomial(ring, like), options);
        for (const Polynomials& polynomials : {same, others, like}) {
          const Polynomial f = Internals::polynomial(ring, polynomials);
          RC_ASSERT(evaluator(f).to_array() == by_horner(f, points));
        }
      },
      2);
}

TEST(EvaluatorFromPoints, DoesTheWorkOnThePointsOnceForSeveralThreads) {
  const Ring ring = Ring::parse("998244353");
  for (const auto& [name, size] : {std::pair{"nusken-ziegler", 2048}, {"amortized", 300}}) {
    const Points points = Points::random(ring, 2, size, 1);
    const Options options{.algorithm = name, .threads = 1};
    const Evaluator evaluator(points, Polynomial::random(ring, {{23, 23}}, 1), options);
    std::vector<std::future<void>> calls;
    for (Word seed = 2; seed < 5; ++seed) {
      calls.push_back(std::async(std::launch::async, [&, seed] {
        const Polynomial f = Polynomial::random(ring, {{23, 23}}, seed);
        const Values values = evaluator(f);
        EXPECT_EQ(values.to_array(), by_horner(f, points));
        EXPECT_LT(values.statistics().operations, evaluate(f, points, options).statistics().operations / 2);
      }));
    }
  }
}

TEST(EvaluatorFromPoints, AmortizedPreparesFromThePointsAndTheDegreesAlone) {
  const Ring ring = Ring::parse("998244353");
  for (const auto& [degrees, text] : {std::pair{Words{15, 15}, "x^15*y^15"},
                                      {Words{15, 15}, "x^15 + y^15 + x^14*y^2"},
                                      {Words{5, 5, 5}, "x^5 + y^5 + z^5 + x*y*z^5"}}) {
    const Points points = Points::random(ring, degrees.size(), 256, 1);
    const Polynomial sparse = Polynomial::parse(ring, text);
    const std::uint64_t total = Internals::core(sparse).members[0].support->total_degree();
    const Polynomial dense = Polynomial::random(ring, {degrees, total}, 2).with_names(sparse.names());
    const Options options{.algorithm = "amortized", .threads = 1};
    const Values first = Evaluator(points, sparse, options)(dense);
    EXPECT_EQ(first.to_array(), by_horner(dense, points));
    EXPECT_FALSE(first.statistics().phases.contains("bases")) << text;
    EXPECT_GT(count(first, "divisions"), 0);
    const Values other = Evaluator(points, dense, options)(dense);
    EXPECT_EQ(first.statistics().operations, other.statistics().operations) << text;
    EXPECT_EQ(count(first, "members"), count(other, "members"));
  }
}

TEST(EvaluatorFromPoints, AmortizedKeepsItsBasesForAHigherTotalDegree) {
  const Ring ring = Ring::parse("998244353");
  const Points points = Points::random(ring, 3, 100, 1);
  // The bases for total degree 2 have no member in all three variables.
  for (const auto& [degree, text, is_kept] :
       {std::tuple{5U, "x^5 + y^5 + z^5", true}, {2U, "x^2 + y^2 + z^2", false}}) {
    const Polynomial sparse = Polynomial::parse(ring, text);
    const Polynomial dense = Polynomial::random(ring, {{degree, degree, degree}}, 2).with_names(sparse.names());
    const Values values = Evaluator(points, sparse, {.algorithm = "amortized"})(dense);
    EXPECT_EQ(values.to_array(), by_horner(dense, points));
    EXPECT_NE(values.statistics().phases.contains("bases"), is_kept) << text;
  }
}

TEST(EvaluatorFromPoints, KeepsAsManyBlocksAsTheMemoryAllows) {
  const Ring ring = Ring::parse("998244353");
  const Points points = Points::random(ring, 2, 16384, 1);
  const Polynomial f = Polynomial::random(ring, {{31, 31}}, 2);
  const auto kept = [&](std::uint64_t memory, const Polynomial& g) {
    const Values values =
        Evaluator(points, f, {.algorithm = "nusken-ziegler", .threads = 1, .memory = memory, .block_size = 32})(g);
    EXPECT_EQ(values.to_array(), by_horner(g, points));
    return count(values, "kept_blocks");
  };
  EXPECT_EQ(kept(1 << 30, f), 512);
  EXPECT_EQ(kept(1 << 30, Polynomial::random(ring, {{20, 9}, {}, {}, 3}, 3)), 512);
  const std::uint64_t some = kept(2 << 20, f);
  EXPECT_GT(some, 0);
  EXPECT_LT(some, 512);
}

TEST(EvaluatorFromPoints, KeepsBlocksOfPointsThatNeedAShear) {
  const Ring ring = Ring::parse("998244353");
  Source source(Internals::core(ring), Source::Style::uniform, 1);
  const Points points = Internals::points(ring, make_points(Internals::core(ring), 2, 1500, Layout::axes, source));
  const Polynomial f = Polynomial::random(ring, {{20, 13}}, 2);
  const Values values = Evaluator(points, f, {.algorithm = "nusken-ziegler", .block_size = 32})(f);
  EXPECT_EQ(values.to_array(), by_horner(f, points));
  EXPECT_EQ(std::get<std::string>(values.statistics().details.at("separating_form")), "shear");
  EXPECT_EQ(count(values, "kept_blocks"), count(values, "blocks"));
}

TEST(EvaluatorFromPoints, AutoTakesNuskenZieglerForDensePolynomials) {
  const Ring ring = Ring::parse("998244353");
  const Polynomial f = Polynomial::random(ring, {{255, 255}}, 1);
  const Values values = Evaluator(Points::random(ring, 2, 16384, 2), f, {.verify = Verify::sample})(f);
  EXPECT_EQ(values.statistics().algorithm, "nusken-ziegler");
  EXPECT_EQ(count(values, "kept_blocks"), count(values, "blocks"));
}

TEST(EvaluatorFromPoints, MatchesNamesAndRefusesTheWrongCall) {
  const Ring ring = Ring::parse("101");
  const Points points = Points::parse(ring, "y,x\n2,3");
  const Polynomial f = Polynomial::parse(ring, "x^2*y");
  const Evaluator evaluator(points, f, {.algorithm = "amortized"});
  EXPECT_EQ(evaluator(f).text(0), "18");
  EXPECT_EQ(evaluator(f.with_names({"y", "x"})).text(0), "12");
  EXPECT_EQ(evaluator(Polynomial::box(ring, {1, 0}, Words{0, 1})).text(0), "2");
  EXPECT_THROW(evaluator(Polynomial::parse(Ring::parse("103"), "x*y")), InputError);
  EXPECT_THROW(evaluator(points), InputError);
  EXPECT_THROW(Evaluator{f}(f), InputError);
}

}  // namespace mpeval::testing
