#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <iostream>
#include <set>
#include <sstream>

#include "core/phases.hpp"
#include "engine/catalog.hpp"
#include "mpeval/mpeval.hpp"

namespace mpeval::testing {

/// A small job, for the algorithms whose names start with one of `algorithms`.
struct CountedJob {
  std::vector<std::string_view> algorithms;
  std::function<Statistics(Options)> run;
};

inline auto at_random_points(const char* name, const std::vector<std::uint64_t>& degrees, size_t points,
                             const Options& own = {}) {
  return [=](Options options) {
    const Ring ring = Ring::parse(name);
    options.depth = own.depth;
    options.one_off = own.one_off;
    const Polynomial f = Polynomial::random(ring, {degrees}, 1);
    return evaluate(f, Points::random(ring, degrees.size(), points, 2), options).statistics();
  };
}

/// Between them, they take every step of every algorithm.
inline std::vector<CountedJob> counted_jobs() {
  const auto sparse = [](const Options& options) {
    const Ring ring = Ring::parse("65537");
    const Polynomial f = Polynomial::parse(ring, "x^1000 y^3 + 5 x^70 y^900 + y");
    return evaluate(f, Points::random(ring, 2, 600, 2), options).statistics();
  };
  // No coordinate tells these points apart.
  const auto on_axes = [](Options options) {
    const Ring ring = Ring::parse("998244353");
    std::vector<std::uint64_t> coordinates;
    for (std::uint64_t i = 1; i <= 256; ++i) coordinates.insert(coordinates.end(), {i, 0, 0, i});
    options.block_size = 16;
    return evaluate(Polynomial::random(ring, {{7, 7}}, 1), Points::from_array(ring, 2, coordinates), options)
        .statistics();
  };
  const Grid grid = Grid::all(Ring::parse("7"), 3);
  const auto on_grid = [=](const Options& options) {
    return evaluate(Polynomial::random(grid.ring(), {{4, 4, 4}}, 1), grid.trimmed(5), options).statistics();
  };
  const auto from_grid = [=](const Options& options) {
    Statistics statistics;
    interpolate(evaluate(Polynomial::random(grid.ring(), {{6, 6, 6}}, 1), grid), grid, options, &statistics);
    return statistics;
  };
  return {
      {{"reference", "horner", "direct", "nusken", "amortized"}, at_random_points("998244353", {11, 11}, 300)},
      {{"horner", "direct"}, at_random_points("2", {1, 1, 1, 1, 1, 1, 1}, 1000)},
      {{"horner", "direct"}, sparse},
      {{"direct", "nusken"}, at_random_points("2^127-1", {7, 7}, 100)},
      {{"nusken"}, on_axes},
      {{"nusken-ziegler-paper"}, at_random_points("65537", {5, 8}, 54, {.depth = 1})},
      {{"amortized"}, at_random_points("65537", {3, 3, 3}, 20, {.one_off = OneOff::slices})},
      {{"yates", "trimmed"}, on_grid},
      {{"yates", "trimmed"}, from_grid},
      {{"bgkm", "direct"}, at_random_points("GF(2^6)", {2, 2}, 50)},
      {{"bgkm"}, at_random_points("GF(3^4)", {2, 1}, 50)},
      {{"kedlaya", "bggku"}, at_random_points("257", {2, 2}, 50, {.depth = 1})},
      {{"kedlaya", "bggku"}, at_random_points("GF(3^2)", {1, 1}, 10, {.depth = 1})},
      {{"bggku-prime"}, at_random_points("625", {3, 3}, 600, {.depth = 0})},
  };
}

/// Under the plan with which sweeps count, but for the threads.
inline std::vector<Statistics> run_counted_jobs(std::string_view algorithm, unsigned threads) {
  std::vector<Statistics> all;
  for (const auto& [algorithms, run] : counted_jobs()) {
    if (std::ranges::none_of(algorithms, [&](auto start) { return algorithm.starts_with(start); })) continue;
    all.push_back(
        run({.algorithm = std::string(algorithm), .threads = threads, .memory = 4ULL << 30, .isa = "baseline"}));
  }
  return all;
}

inline std::uint64_t sum_of(const PhaseCounts& phases) {
  std::uint64_t sum = 0;
  for (const auto& phase : phases) sum += phase.second;
  return sum;
}

TEST(CatalogPhases, AreThoseDeclaredAndHoldEveryOperation) {
  for (const Algorithm& entry : catalog()) {
    for (const unsigned threads : {1, 3}) {
      std::set<std::string> seen;
      for (const Statistics& statistics : run_counted_jobs(entry.name, threads)) {
        EXPECT_EQ(sum_of(statistics.phases), statistics.operations) << entry.name;
        for (const auto& phase : statistics.phases) seen.insert(phase.first);
      }
      EXPECT_FALSE(seen.empty()) << entry.name << " has no job here";
      EXPECT_EQ(seen, std::set(entry.phases.begin(), entry.phases.end())) << entry.name << " on " << threads;
    }
  }
}

TEST(CatalogPhases, SlicedPointsAreCountedInEachPhase) {
  const auto phases = [](const char* name) {
    const Ring ring = Ring::parse(name);
    const Points points = Points::random(ring, 1, 50'001, 2);
    return evaluate(Polynomial::parse(ring, "x^1000 + 1"), points, {.algorithm = "horner", .threads = 2})
        .statistics()
        .phases;
  };
  EXPECT_EQ(phases("2").size(), 2);
  EXPECT_EQ(phases("2"), phases("3"));
}

TEST(CatalogPhases, ASharedPreparationBelongsToNoCall) {
  const Ring ring = Ring::parse("65537");
  const Polynomial f = Polynomial::random(ring, {{7, 7}}, 1);
  const Points points = Points::random(ring, 2, 64, 2);
  EXPECT_TRUE(evaluate(f, points, {.algorithm = "amortized"}).statistics().phases.contains("bases"));
  const Statistics later = Evaluator(points, f, {.algorithm = "amortized"})(f).statistics();
  EXPECT_FALSE(later.phases.contains("bases"));
  EXPECT_EQ(sum_of(later.phases), later.operations);
}

TEST(CatalogPhases, CompositionNamesItsSteps) {
  const Ring ring = Ring::parse("65537");
  const auto names = [&](const char* algorithm) {
    Statistics statistics;
    compose(Polynomial::parse(ring, "(x + y + 1)^9"), Polynomial::parse(ring, "t^3 + 1, t^2 + t"),
            Polynomial::parse(ring, "t^5 + t + 1"), {.algorithm = algorithm}, &statistics);
    EXPECT_EQ(sum_of(statistics.phases), statistics.operations);
    std::string text;
    for (const auto& phase : statistics.phases) text += phase.first + " ";
    return text;
  };
  EXPECT_EQ(names("auto"), "baby_steps giant_steps products remainders transforms ");
  EXPECT_EQ(names("horner"),
            "baby_steps giant_steps inner_values multiply_adds products recovery remainders transforms ");
}

/// counts_test.sh compares what this prints on unlike machines.
TEST(CatalogPhases, CountsAndDetailsDoNotDependOnEarlierCalls) {
  const auto record = [](std::string_view algorithm) {
    std::ostringstream text;
    for (const Statistics& statistics : run_counted_jobs(algorithm, 1)) {
      text << "counted: " << algorithm;
      for (const auto& [name, operations] : statistics.phases) text << ' ' << name << '=' << operations;
      for (const auto& detail : statistics.details)
        std::visit([&](const auto& value) { text << ' ' << detail.first << '=' << value; }, detail.second);
      text << '\n';
    }
    return text.str();
  };
  std::vector<std::string> first;
  for (const Algorithm& entry : catalog()) first.push_back(record(entry.name));
  for (size_t i = first.size(); i-- > 0;) {
    EXPECT_EQ(record(catalog()[i].name), first[i]);
    std::cout << first[i];
  }
}

}  // namespace mpeval::testing
