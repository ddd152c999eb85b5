#pragma once

#include <unistd.h>

#include <fstream>

#include "formats/limits.hpp"
#include "property_tests/formats/npy_tests.hpp"

namespace mpeval::testing {

class Streams : public ::testing::Test {
 protected:
  Streams() { std::filesystem::create_directories(folder); }
  ~Streams() override { std::filesystem::remove_all(folder); }

  std::string content(const std::string& name) const {
    std::ostringstream out;
    out << std::ifstream(folder / name).rdbuf();
    return out.str();
  }

  StreamedProblem open(const Polynomial& f, const std::string& points, std::uint64_t memory = 0) const {
    f.save(folder / "f.txt");
    return StreamedProblem::open(f.ring(), folder / "f.txt", folder / points, {.memory = memory});
  }

  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("mpeval-stream-test-" + std::to_string(getpid()));
};

TEST_F(Streams, BatchesGiveTheValuesOfOneCall) {
  for (const std::string name : {"2", "65521", "2^61-1", "GF(3^5)", "Z/10^30"}) {
    const Ring ring = Ring::parse(name);
    const auto f = Polynomial::random(ring, {{3, 2}, {}, {}, 3}, 1);
    const auto points = Points::random(ring, 2, 40001, 1);
    const Values values = evaluate(f, points);
    for (const std::string ending : {".txt", ".npy"}) {
      if (ending == ".npy" && name == "Z/10^30") continue;
      points.save(folder / ("p" + ending));
      values.save(folder / ("whole" + ending));
      // So little memory sends both the points and the values through files.
      const Options options{.algorithm = "horner", .threads = 2, .memory = 1 << 20, .verify = Verify::sample};
      const StreamedProblem problem = open(f, "p" + ending, 1 << 20);
      const StreamStatistics statistics = problem.save(folder / ("v" + ending), options);
      EXPECT_TRUE(statistics.details.contains("point_batches")) << name;
      // The file lacks the terms whose coefficient is zero.
      EXPECT_EQ(statistics.phases, evaluate(problem.polynomial(), points, {.algorithm = "horner"}).statistics().phases)
          << name;
      EXPECT_TRUE(content("v" + ending) == content("whole" + ending)) << name << ending;
    }
  }
}

TEST_F(Streams, EveryAlgorithmTakesThemOrSaysWhyNot) {
  const Ring ring = Ring::parse("GF(7)");
  const auto f = Polynomial::random(ring, {{2, 1}}, 1);
  const auto points = Points::random(ring, 2, 20000, 1);
  points.save(folder / "p.npy");
  std::ostringstream expected;
  expected << evaluate(f, points, {.algorithm = "reference"});
  for (const Prediction& entry : predict(ring, {{2, 1}}, points.size(), {.threads = 1}, /*streamed=*/true)) {
    if (entry.seconds > 0.1) continue;
    std::ostringstream out;
    const auto run = [&] { return open(f, "p.npy").write(out, {.algorithm = entry.algorithm, .threads = 1}); };
    if (entry.refusal.empty()) {
      EXPECT_EQ(run().algorithm, entry.algorithm);
      EXPECT_TRUE(out.str() == expected.str()) << entry.algorithm;
    } else {
      EXPECT_THROW(run(), LimitError) << entry.algorithm;
    }
  }
}

TEST_F(Streams, RangesOfRowsMakeUpTheWholeFile) {
  const Ring ring = Ring::parse("998244353");
  const auto f = Polynomial::random(ring, {{3, 2}, {}, {}, 2}, 1);
  const auto points = Points::random(ring, 2, 1000, 1);
  points.save(folder / "p.npy");
  evaluate(f, points).save(folder / "whole.npy");
  const StreamedProblem problem = open(f, "p.npy");
  problem.save_rows(folder / "v.npy", 333, 667);
  problem.save_rows(folder / "v.npy", 0, 0);
  problem.save_rows(folder / "v.npy", 0, 333);
  EXPECT_TRUE(content("v.npy") == content("whole.npy"));
  const std::vector<Word> all = points.to_array();
  EXPECT_EQ(problem.points(998, 2).to_array(), std::vector(all.end() - 4, all.end()));
  EXPECT_THROW(problem.points(999, 2), InputError);
  EXPECT_THROW(problem.save_rows(folder / "v.npy", 1, too_many), InputError);
}

TEST_F(Streams, ALateFaultLeavesNoOutput) {
  std::vector<double> items(100000, 1);
  items.back() = 0.5;
  std::ofstream(folder / "p.npy") << npy_file("<f8", "(100000, 1)", items);
  const StreamedProblem problem = open(Polynomial::parse(Ring::parse("65537"), "x"), "p.npy");
  std::ostringstream out;
  EXPECT_THROW(problem.write(out, {.algorithm = "horner"}), InputError);
  EXPECT_THROW(problem.save(folder / "v.npy", {.algorithm = "horner"}), InputError);
  EXPECT_EQ(out.str(), "");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 2);
}

TEST(Windows, AFlatListComesInPieces) {
  const size_t count = 3 * limits::variables;
  for (const std::string separator : {",", " "}) {
    const std::string text = '[' + repeated("12" + separator, count) + "5]";
    const Points points = Points::parse(Ring::parse("101"), text, {.memory = 7 << 20});
    ASSERT_EQ(points.size(), count + 1);
    const std::vector<Word> all = points.to_array();
    EXPECT_EQ(std::ranges::count(all, 12), count);
    EXPECT_EQ(all.back(), 5);
  }
}

TEST(Windows, ALineLongerThanTheMemoryIsRefused) {
  EXPECT_THROW(Points::parse(Ring::parse("101"), std::string(1 << 20, '1'), {.memory = 1 << 18}), LimitError);
}

}  // namespace mpeval::testing
