#pragma once

#include <numeric>

#include "algorithms/bggku/progression.hpp"
#include "property_tests/algorithms/multimodular/method_tests.hpp"

// What the algorithms choose and leave out, and how they say so.
namespace mpeval::testing {

TEST(Progression, IsTheDensestInTheRangeOfTheLemmaAndKeepsItsBounds) {
  for (const double bits : {3, 40, 500}) {
    const auto sum = [&](Word step) {
      const std::vector<Word> primes = Moduli{.step = step}.primes(bits);
      return std::reduce(primes.begin(), primes.end());
    };
    for (Word d = 2; d <= 154; d += 1 + d / 16) {
      const Word b = bggku::densest_progression(d - 1, bits);
      EXPECT_TRUE(5 * (b + 1) >= 4 * d && b + 1 <= d) << d;
      for (Word nodes = ceil_divide(4 * d, 5); nodes <= d; ++nodes) EXPECT_LE(sum(b), sum(nodes - 1)) << d;
      const std::vector<Word> primes = Moduli{.step = b}.primes(bits);
      EXPECT_LE(primes.size(), d * d * std::pow(bits, 3));
      EXPECT_LE(primes.back(), std::pow(d * bits, 3));
    }
  }
}

TEST(Progression, FewerNodesThanCoefficientsAgreeWithTheReference) {
  size_t fewer = 0;
  check_property([&] {
    const Ring ring = draw_small_ring();
    const RingSpec& spec = Internals::core(ring);
    std::vector<std::uint64_t> degrees{draw(4, 24)};
    if (draw(0, 1) == 1) degrees.push_back(draw(1, 4));
    const Polynomials f = full_box(spec, degrees, draw(0, 1) == 1 ? Source::Style::largest : Source::Style::edgy);
    const Table points = draw_points(spec, degrees.size(), {.points = 4});
    const Plan plan = plan_method(bggku::design_kakeya, Shape::of(f, points.rows), {});
    if (!plan.estimate.refusal.empty() || plan.estimate.seconds > 0.02) return;
    Table values(spec, points.rows, 1);
    const Details details = plan.prepare(f)->evaluate(points, values, 1);
    RC_ASSERT(values == reference::evaluate(f, points));
    fewer += std::get<std::uint64_t>(details.at("nodes")) <= degrees[0];
  });
  EXPECT_GT(fewer, 0);
}

TEST(Progression, IsTakenOnlyWhereItSaves) {
  const auto nodes = [](const std::vector<std::uint64_t>& degrees) {
    const multimodular::Problem problem{{degrees, std::reduce(degrees.begin(), degrees.end())}, 8, 1, 1000};
    return std::get<std::uint64_t>(bggku::design_kakeya(problem, spec_of("257")).details.at("nodes"));
  };
  // One prime in 6 is 1 modulo 7, and one in 2 is 1 modulo 6.
  EXPECT_EQ(nodes({7, 7}), 7);
  // Modulo 4 they are twice as dense as modulo 5, but in many variables the further derivatives cost more.
  EXPECT_EQ(nodes({5, 5}), 5);
  EXPECT_EQ(nodes({5, 5, 5, 5, 5, 5, 5, 5}), 6);
}

TEST(Multimodular, NamesTheStepsThatItSkips) {
  struct Case {
    const char* algorithm;
    const char* ring;
    const char* polynomial;
    std::optional<std::uint64_t> depth;
    const char* skipped;
  };
  const char* const dense = "(x + 1)^3 * (y + 1)^3";
  const std::vector<Case> cases{
      {"kedlaya-umans", "257", dense, {}, "none"},
      {"kedlaya-umans", "GF(4)", dense, 2, "none"},
      {"kedlaya-umans", "257", dense, 0, "primes"},
      {"bggku-prime-powers", "257", dense, 1, "none"},
      {"bggku-prime-powers", "257", dense, 0, "derivatives, primes"},
      {"bggku-prime-powers", "7", dense, {}, "derivatives, primes"},
      {"bggku-prime-powers", "Z/31^2", dense, 0, "primes"},
      // The primes from r on exceed every coordinate, as some do at each further level.
      {"bggku-prime-powers", "5", dense, 1, "some derivatives"},
      {"bggku-prime-powers", "2", dense, 1, "derivatives"},
      {"bggku-prime-powers", "257", dense, 2, "some derivatives"},
      {"bggku-prime-powers", "257", "x^3 + 1", 1, "derivatives"},
      // Algorithm 5 calls Algorithm 4 at points that may be below its base, and may need only one node.
      {"bggku-prime-powers", "GF(2^8)", "x * y + 1", {}, "none"},
      {"bggku-prime-powers", "GF(4)", dense, {}, "some derivatives"},
      {"bggku-prime-powers", "Z/257[a]/(a+5)", dense, {}, "some derivatives, interpolation"},
      // Modulo the primes from 7 on that are 1 modulo 3, no binomial above is zero.
      {"bggku-kakeya", "257", dense, {}, "none"},
      {"bggku-kakeya", "257", "x^3 * y^3", {}, "some components"},
      {"bggku-kakeya", "257", "0", {}, "components"},
      {"bggku-kakeya", "257", "(x + 1)^3", {}, "derivatives"},
      {"bggku-kakeya", "257", "(x + 1) * (y + 1)", {}, "some curves, some derivatives"}};
  for (const auto& [algorithm, ring, polynomial, depth, skipped] : cases) {
    const Polynomial f = Polynomial::parse(Ring::parse(ring), polynomial);
    const Points points = Points::random(f.ring(), std::max<size_t>(f.variables(), 1), 3, 1);
    const Options options{.algorithm = algorithm, .depth = depth};
    for (const Values& values : {evaluate(f, points, options), Evaluator(f, options, 3)(points)}) {
      const Details& details = values.statistics().details;
      EXPECT_EQ(details.contains("skipped") ? std::get<std::string>(details.at("skipped")) : "none", skipped)
          << algorithm << " over " << ring << ": " << polynomial;
    }
  }
}

}  // namespace mpeval::testing
