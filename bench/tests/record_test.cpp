#include "bench/harness/record.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "bench/harness/memory.hpp"
#include "bench/harness/provenance.hpp"
#include "bench/harness/verify.hpp"
#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval::bench {
namespace {

using Row = std::map<std::string, std::string>;

class WrongAtTheLastPoint final : public Prepared {
 public:
  explicit WrongAtTheLastPoint(Polynomials polynomials) : polynomials_(std::move(polynomials)) {}

  Details evaluate(const Table& points, Table& values, unsigned /*threads*/) const override {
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
  algorithm.plan = [](const Shape& shape, const Settings& settings) {
    return Plan{{1e-3 * round_up(shape.points, batch)}, reference::algorithm().plan(shape, settings).prepare};
  };
  return {"test", algorithm};
}

template <class Error>
Contender throwing(std::string_view name) {
  Contender contender = honest<1>();
  contender.algorithm.name = name;
  contender.algorithm.plan = [](const Shape&, const Settings&) {
    return Plan{{}, [](const Polynomials&) -> std::unique_ptr<Prepared> { throw Error("stopped"); }};
  };
  return contender;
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

  std::vector<Row> record_all(const std::vector<Contender>& contenders, Journal* journal = nullptr) const {
    std::ostringstream progress;
    record_sweep({"tiny", {workload}, {}}, contenders, {{"test", 0.01, 0.1}}, "{}", folder, progress, journal);

    std::ifstream file(folder / "tiny.csv");
    std::vector<std::vector<std::string>> lines;
    for (std::string line; std::getline(file, line);) lines.push_back(split(line));
    std::vector<Row> rows(lines.size() - 1);
    for (size_t k = 0; k < rows.size(); ++k) {
      for (size_t i = 0; i < lines[0].size(); ++i) rows[k][lines[0][i]] = lines[k + 1].at(i);
    }
    return rows;
  }

  /// Returns the last contender's evaluation.
  Row record(const std::vector<Contender>& contenders) const {
    return record_all(contenders).at(2 * contenders.size() - 1);
  }

  Workload workload{"GF(65537)", Support::box({3, 2}), 1024};
  std::filesystem::path folder = testing::TempDir() + "mpeval-record-" + std::to_string(getpid());
};

TEST_F(Record, AWrongValueFailsTheRunAndLeavesNoFile) {
  Contender wrong = honest<1>();
  wrong.algorithm.plan = [](const Shape&, const Settings&) {
    return Plan{{}, [](const Polynomials& f) { return std::make_unique<WrongAtTheLastPoint>(f); }};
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
  refusing.algorithm.plan = [](const Shape&, const Settings&) { return Plan::refused("not this ring"); };
  const Row row = record({refusing});
  EXPECT_EQ(row.at("status"), "skipped-refused");
  EXPECT_EQ(row.at("seconds"), "");
  EXPECT_EQ(row.at("note"), "not this ring");
}

TEST_F(Record, ALimitMetWhileRunningIsARefusal) {
  const Row row = record({throwing<LimitError>("late")});
  EXPECT_EQ(row.at("status"), "skipped-refused");
  EXPECT_EQ(row.at("note"), "stopped");
}

TEST_F(Record, IndivisiblePointsAreSkippedAndNotCut) {
  workload.is_indivisible = true;
  EXPECT_EQ(record({honest<1>()}).at("status"), "skipped-budget");
}

TEST_F(Record, ThePlannersChoiceTakesPartOnce) {
  for (const auto& named : {std::vector{honest<1>()}, contenders({}, {"horner", "direct", "nusken-ziegler"})}) {
    const std::vector<Row> rows = record_all(named);
    EXPECT_EQ(std::ranges::count_if(rows, [](const Row& row) { return row.at("planned") == "1"; }), 2);
  }
}

TEST_F(Record, AGridIsMeasuredWholeAndOnlyByAlgorithmsForGrids) {
  workload.grid = Support::trimmed({5, 4}, 6);
  workload.points = workload.grid->size();
  const std::vector<Row> rows = record_all(contenders({}, {"yates", "trimmed", "direct"}));
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(rows[0].at("verified"), "24");
  EXPECT_EQ(rows[1].at("verified"), "24");
  EXPECT_EQ(rows[1].at("point_set"), "grid");
  EXPECT_EQ(rows[2].at("status"), "skipped-refused");
}

TEST_F(Record, AWrongValueOnAGridIsFound) {
  const Polynomials polynomials = random_polynomials(workload.shape(), 1);
  const GridSpec grid = random_grid(polynomials.ring, workload.support, 1);
  Table values(polynomials.ring, workload.support.size(), 1);
  values.cells = ElementArray::zeros(polynomials.ring, values.rows);
  EXPECT_THROW(verify_sample(polynomials, grid, values, 1, "zeros"), VerificationError);
}

TEST_F(Record, AStoppedRunResumesOnlyUnderItsOwnConditions) {
  const auto run = [&](const std::string& conditions, const std::vector<Contender>& contenders) {
    Journal journal(folder / "journal", conditions);
    return record_all(contenders, &journal);
  };
  const Contender fails_if_run = throwing<SystemError>(honest<1>().algorithm.name);
  EXPECT_THROW(run("ours", {honest<1>(), throwing<SystemError>("second")}), SystemError);
  EXPECT_FALSE(std::filesystem::exists(folder / "tiny.csv"));
  EXPECT_THROW(run("other", {fails_if_run}), SystemError);
  EXPECT_EQ(run("ours", {fails_if_run}).at(1).at("verified"), "8");
}

TEST_F(Record, AJournalCutAnywhereKeepsItsWholeEntries) {
  std::filesystem::create_directories(folder);
  const std::filesystem::path path = folder / "journal";
  const std::string rows = "a,\"b, c\"\nd\\\n";
  Journal(path, "ours").add("first", rows);
  const size_t whole = std::filesystem::file_size(path);
  Journal(path, "ours").add("second", rows);
  for (size_t size = std::filesystem::file_size(path); size-- > whole;) {
    std::filesystem::resize_file(path, size);
    Journal cut(path, "ours");
    ASSERT_EQ(cut.size(), 1U) << size;
    cut.add("second", rows);
    ASSERT_EQ(Journal(path, "ours").find("second"), rows) << size;
  }
}

TEST_F(Record, AnotherFileIsNotTakenForAJournal) {
  record({honest<1>()});
  EXPECT_THROW(Journal(folder / "tiny.csv", "ours"), InputError);
}

TEST(Conditions, DifferByBuildBudgetSeedClockAndVectorLevel) {
  const Conditions usual{find_budget("quick")};
  const std::set<std::string> digests{conditions_digest(usual, "a"),
                                      conditions_digest(usual, "b"),
                                      conditions_digest({find_budget("full")}, "a"),
                                      conditions_digest({usual.budget, {}, 2}, "a"),
                                      conditions_digest({usual.budget, {.isa = Isa::avx2}}, "a"),
                                      conditions_digest({usual.budget, {}, 1, Clock::processor}, "a")};
  EXPECT_EQ(digests.size(), 6U);
  EXPECT_TRUE(digests.contains(conditions_digest(usual, "a")));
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
