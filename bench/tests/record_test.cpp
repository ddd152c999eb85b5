#include "bench/record.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <map>
#include <sstream>

#include "bench/memory.hpp"
#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval::bench {
namespace {

using Row = std::map<std::string, std::string>;

class WrongAtTheLastPoint final : public Prepared {
 public:
  explicit WrongAtTheLastPoint(Polynomials polynomials) : polynomials_(std::move(polynomials)) {}

  Details evaluate(const Table& points, Table& values) const override {
    values = reference::evaluate(polynomials_, points);
    Word value = 0;
    values.cells.load(&value, points.rows - 1);
    value = (value + 1) % polynomials_.ring.characteristic[0];
    values.cells.store(&value, points.rows - 1);
    return {};
  }

 private:
  Polynomials polynomials_;
};

/// The reference, claiming a millisecond a point on whole batches.
template <size_t batch>
Contender honest() {
  Algorithm algorithm = reference::algorithm();
  algorithm.estimate = [](const Shape& shape, const Settings&) {
    return Estimate{1e-3 * round_up(shape.points, batch), 0, {}};
  };
  return {"test", algorithm};
}

std::vector<std::string> split(const std::string& line) {
  std::vector<std::string> cells;
  std::istringstream stream(line + ",");
  for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
  return cells;
}

class Record : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(folder); }

  /// Returns the last row, which is the last contender's evaluation.
  Row record(const std::vector<Contender>& contenders) const {
    const Sweep sweep{"tiny", {{"GF(65537)", Support::box({3, 2}), 1024}}, {}};
    std::ostringstream progress;
    record_sweep(sweep, contenders, {{"test", 0.01, 0.1}}, "{}", folder, progress);

    std::ifstream file(folder / "tiny.csv");
    std::vector<std::vector<std::string>> lines;
    for (std::string line; std::getline(file, line);) lines.push_back(split(line));
    Row row;
    for (size_t i = 0; i < lines.at(0).size(); ++i) row[lines[0][i]] = lines.back().at(i);
    return row;
  }

  std::filesystem::path folder = testing::TempDir() + "mpeval-record-" + std::to_string(getpid());
};

TEST_F(Record, AWrongValueFailsTheRunAndLeavesNoFile) {
  Contender wrong = honest<1>();
  wrong.algorithm.prepare = [](const Polynomials& polynomials, size_t, const Settings&) -> std::unique_ptr<Prepared> {
    return std::make_unique<WrongAtTheLastPoint>(polynomials);
  };
  EXPECT_THROW(record({honest<1>(), wrong}), VerificationError);
  EXPECT_TRUE(std::filesystem::is_empty(folder));
}

TEST_F(Record, PointsAreCutToTheTarget) {
  const Row row = record({honest<1>()});
  EXPECT_EQ(row.at("points"), "8");
  EXPECT_EQ(row.at("workload_points"), "1024");
  EXPECT_EQ(row.at("verified"), "8");
  EXPECT_GT(std::stod(row.at("seconds")), 0);
}

TEST_F(Record, PointsAreNotCutBelowABatch) { EXPECT_EQ(record({honest<64>()}).at("points"), "64"); }

TEST_F(Record, ABatchPastTheLimitIsSkipped) {
  const Row row = record({honest<512>()});
  EXPECT_EQ(row.at("status"), "skipped-budget");
  EXPECT_EQ(row.at("seconds"), "");
}

TEST_F(Record, ARefusalIsSkippedWithItsReason) {
  Contender refusing = honest<1>();
  refusing.algorithm.estimate = [](const Shape&, const Settings&) { return Estimate{0, 0, "not this ring"}; };
  const Row row = record({refusing});
  EXPECT_EQ(row.at("status"), "skipped-refused");
  EXPECT_EQ(row.at("seconds"), "");
  EXPECT_EQ(row.at("note"), "not this ring");
}

TEST(MemoryWatch, SeesAFreedPeakAndForgetsItForTheNextJob) {
  constexpr size_t bytes = size_t{64} << 20;
  const MemoryWatch first;
  if (!first.peak_growth()) GTEST_SKIP() << "this system cannot reset a process's peak memory";
  EXPECT_EQ(ElementArray::zeros(RingSpec{{2}}, bytes).bytes(), bytes);
  EXPECT_GT(first.peak_growth().value_or(0), bytes / 2);
  EXPECT_LT(MemoryWatch().peak_growth().value_or(bytes), bytes / 2);
}

}  // namespace
}  // namespace mpeval::bench
