#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "algebra/grids/columns.hpp"
#include "bench/harness/file/sweep_file.hpp"
#include "bench/harness/inputs.hpp"
#include "bench/harness/memory.hpp"
#include "bench/harness/process.hpp"
#include "bench/harness/provenance.hpp"
#include "bench/harness/record.hpp"
#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval::bench {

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

inline std::vector<std::string> split(const std::string& line) {
  std::vector<std::string> cells;
  std::istringstream stream(line + ",");
  for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
  return cells;
}

class Record : public testing::Test {
 protected:
  std::vector<Row> rows_of(const Sweep& sweep, Journal* journal = nullptr) const {
    std::ostringstream progress;
    record_sweep(sweep, conditions, "{}", folder, progress, journal);

    std::ifstream file(folder / "tiny.csv");
    std::vector<std::vector<std::string>> lines;
    for (std::string line; std::getline(file, line);) lines.push_back(split(line));
    std::vector<Row> rows(lines.size() - 1);
    for (size_t k = 0; k < rows.size(); ++k) {
      for (size_t i = 0; i < lines[0].size(); ++i) rows[k][lines[0][i]] = lines[k + 1].at(i);
    }
    return rows;
  }

  std::vector<Row> rows_of(const std::string& keys) const {
    return rows_of(parse_sweep("ring = 65537\nvariables = 2\n" + keys, "tiny.toml"));
  }

  std::vector<Row> record_all(const std::vector<Contender>& contenders, Journal* journal = nullptr) {
    tiny.contenders = contenders;
    return rows_of(tiny, journal);
  }

  /// Returns the last contender's evaluation.
  Row record(const std::vector<Contender>& contenders) { return record_all(contenders).back(); }

  Sweep tiny =
      parse_sweep("ring = 65537\ndegrees = [3, 2]\npoints = 1024\nseeds = 1\nalgorithms = ['horner']", "tiny.toml");
  Conditions conditions{{"test", 0.01, 0.1}, supported_isa()};
  TemporaryFolder temporary;
  std::filesystem::path folder = temporary.path() / "runs";
};

TEST_F(Record, InterpolationIsCountedAndVerified) {
  // All the elements of the field are nodes, so random ones would repeat.
  for (const std::string ring : {"GF(2^3)", "Z/121"}) {
    const std::string keys =
        "variables = 2\ndegree = 7\nlayout = 'grid'\ntask = 'interpolation'\npolynomials = 2\n"
        "seeds = 1\nalgorithms = ['yates', 'trimmed', 'horner']\nring = '" +
        ring + "'";
    conditions.budget.limit_seconds = 10;
    const std::vector<Row> rows = rows_of(parse_sweep(keys, "tiny.toml"));
    for (const Row& row : {rows.at(0), rows.at(1)}) {
      EXPECT_EQ(row.at("task") + " " + row.at("verified"), "interpolation 64");
      EXPECT_EQ(row.at("planned") == "1", row.at("algorithm") == "yates");
    }
    EXPECT_NE(rows.at(1).at("phase_operations").find("lower_inverse="), std::string::npos);
    EXPECT_EQ(rows.back().at("note"), "it does not interpolate");
  }
}

TEST_F(Record, CompositionIsCountedAndVerified) {
  conditions.budget.limit_seconds = 10;
  // The first field has too few nodes, and is extended.
  for (const std::string ring : {"GF(2^5)", "GF(3^6)"}) {
    Sweep sweep = parse_sweep(
        "variables = 2\ndegree = 2\npoints = 70\ntask = 'composition'\npolynomials = 2\nseeds = 1\n"
        "algorithms = ['horner']\nring = '" +
            ring + "'",
        "tiny.toml");
    const Row row = rows_of(sweep).back();
    EXPECT_EQ(row.at("task") + " " + row.at("points") + " " + row.at("verified"), "composition 70 64");
    EXPECT_NE(row.at("counted_note").find("composition_nodes=277"), std::string::npos);
    EXPECT_NE(row.at("phase_operations").find("recovery="), std::string::npos);
  }
}

TEST_F(Record, AWrongCompositionFailsTheRun) {
  Sweep sweep = parse_sweep("ring = 65537\nvariables = 2\ndegree = 2\ntask = 'composition'\nalgorithms = ['horner']",
                            "tiny.toml");
  sweep.contenders[0].algorithm.plan = [](const Shape&, const Settings&) {
    return Plan{{}, [](const Polynomials& f) { return std::make_unique<WrongAtTheLastPoint>(f); }};
  };
  conditions.budget.limit_seconds = 10;
  EXPECT_THROW(rows_of(sweep), VerificationError);
}

TEST_F(Record, AFactorisationIsVerifiedAndReportsItsSparsity) {
  conditions.budget.limit_seconds = 10;
  const std::vector<Row> rows = rows_of(
      parse_sweep("ring = 'GF(2^8)'\nvariables = 3\ndegree = 4\ntask = 'factorisation'\nlayout = 'powers'\nseeds = 1\n"
                  "algorithms = ['bgkm-curves', 'bgkm-paper-curves', 'horner']",
                  "tiny.toml"));
  // Lines over GF(16) need 13 nodes.
  EXPECT_EQ(rows.at(1).at("counted_note"), "cells_per_point=13; table_cells=4096");
  EXPECT_EQ(rows.at(1).at("verified"), "64");
  EXPECT_NE(rows.at(3).at("note").find("a proper subfield"), std::string::npos);
  EXPECT_EQ(rows.back().at("note"), "it does not factor Vandermonde matrices");
}

TEST_F(Record, AWrongInterpolationFailsTheRun) {
  Sweep sweep = parse_sweep(
      "ring = 65537\nvariables = 2\ndegree = 3\nlayout = 'grid'\ntask = 'interpolation'\nalgorithms = ['trimmed']",
      "tiny.toml");
  sweep.contenders[0].algorithm.plan_interpolation = [](const RingSpec&, const GridSpec&, size_t, const Settings&) {
    return Plan{.interpolate = [](const Table& values, Details&) { return copy_of(values); }};
  };
  EXPECT_THROW(rows_of(sweep), VerificationError);
}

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

TEST_F(Record, WhatMustTakeAllPointsIsSkippedOnceAndNotCut) {
  Contender whole = honest<1>();
  whole.takes_all_points = true;
  tiny.seeds = 3;
  const std::vector<Row> rows = record_all({whole});
  EXPECT_EQ(rows.size(), 2U);
  EXPECT_EQ(rows.back().at("status"), "skipped-budget");
}

TEST_F(Record, AJobBeyondAnyMemoryIsOnlySkipped) {
  for (const Row& row : rows_of("degree = 1000000\nalgorithms = ['horner', 'direct', 'reference', 'auto']")) {
    EXPECT_NE(row.at("status"), "measured");
  }
}

TEST_F(Record, ThePlannersChoiceTakesPartOnceIfAskedFor) {
  const auto planned = [&](const std::string& names) {
    const std::vector<Row> rows = rows_of("degree = 3\npoints = 999\nseeds = 1\nalgorithms = " + names);
    return std::ranges::count_if(rows, [](const Row& row) { return row.at("planned") == "1"; });
  };
  EXPECT_EQ(planned("['auto']"), 2);
  EXPECT_EQ(planned("['horner', 'direct', 'auto']"), 2);
  EXPECT_EQ(planned("['reference']"), 0);
}

TEST_F(Record, AGridIsWholeForAlgorithmsForGridsAndListedForTheOthers) {
  const std::vector<Row> rows = rows_of(
      "degrees = [5, 4]\ntotal_degree = 6\nlayout = 'trimmed-grid'\nseeds = 1\n"
      "algorithms = ['yates', 'trimmed', 'direct']");
  ASSERT_EQ(rows.size(), 4U);
  for (const Row& row : rows)
    EXPECT_EQ(row.at("verified") + " " + row.at("point_set") + " " + row.at("nodes"), "24 grid 6");
  EXPECT_EQ(rows[2].at("phase"), "prepare");
}

TEST_F(Record, AWrongValueOnAGridIsFound) {
  const Workload workload = parse_sweep("ring = 65537\ndegrees = [3, 2]\nlayout = 'grid'", "f.toml").workloads[0];
  Inputs inputs(workload, 1);
  Table values = reference::evaluate(inputs.polynomials(), inputs.points(12));
  EXPECT_EQ(inputs.verify(values, "right"), 12U);
  values.cells.copy(5, values.cells, 4, 1);
  EXPECT_THROW(inputs.verify(values, "wrong"), VerificationError);
}

TEST_F(Record, LayoutsTieTheirCoordinates) {
  const auto words = [](const std::string& layout) {
    const Workload workload =
        parse_sweep("ring = 65537\ndegrees = [1, 1]\nlayout = '" + layout + "'", "f.toml").workloads[0];
    return words_of(Inputs(workload, 1).points(2).cells);
  };
  const std::vector<Word> x = words("random");
  EXPECT_EQ(std::set(x.begin(), x.end()).size(), 4U);
  EXPECT_EQ(words("line"), std::vector({x[0], x[0], x[2], x[2]}));
  EXPECT_EQ(words("vertical"), std::vector({x[0], x[1], x[0], x[3]}));
}

TEST_F(Record, EachSeedHasARoundThroughAllJobsWithItsOwnInputs) {
  std::vector<std::pair<size_t, Word>> calls;
  Contender watched = honest<1>();
  watched.algorithm.plan = [&](const Shape& shape, const Settings& settings) {
    return Plan{{}, [&calls, prepare = reference::algorithm().plan(shape, settings).prepare](const Polynomials& f) {
                  const std::pair call(f.members[0].support->size(), words_of(*f.members[0].coefficients)[0]);
                  if (calls.empty() || calls.back() != call) calls.push_back(call);
                  return prepare(f);
                }};
  };
  tiny = parse_sweep("ring = 65537\nvariables = 1\ndegree = [1, 2, 3, 4, 5]\nalgorithms = ['horner']", "tiny.toml");
  conditions.seed = 7;
  const std::vector<Row> rows = record_all({watched});
  ASSERT_EQ(calls.size(), 15U);
  std::set<std::vector<size_t>> orders;
  std::set<Word> constants;
  for (size_t first = 0; first < calls.size(); first += 5) {
    std::vector<size_t> order(5);
    for (size_t i = 0; i < 5; ++i) order[i] = calls[first + i].first;
    EXPECT_TRUE(std::ranges::is_permutation(order, std::array{2U, 3U, 4U, 5U, 6U}));
    orders.insert(order);
    constants.insert(calls[first].second);
  }
  EXPECT_GT(orders.size(), 1U);
  EXPECT_EQ(constants.size(), 3U);
  EXPECT_EQ(rows.at(1).at("seed") + rows.at(3).at("seed") + rows.at(5).at("seed"), "789");
}

TEST_F(Record, CountsDependOnNeitherTheVectorLevelNorTheThreads) {
  conditions.budget = {"test", 0.0005, 10};
  const auto counts = [&](Isa isa, const std::string& threads) {
    conditions.isa = isa;
    std::vector<std::string> cells;
    for (const Row& row : rows_of("degree = 63\nseeds = 1\nlayout = ['grid', 'random']\nthreads = " + threads +
                                  "\nalgorithms = ['trimmed', 'yates', 'direct', 'nusken-ziegler']")) {
      EXPECT_EQ(row.at("operations").empty(), row.at("status") != "measured");
      for (const char* column : {"points", "operations", "phase_operations", "counted_note"})
        cells.push_back(row.at(column));
    }
    return cells;
  };
  EXPECT_EQ(counts(Isa::baseline, "1"), counts(supported_isa(), "3"));
}

TEST_F(Record, TheFileIsStored) {
  record({honest<1>()});
  EXPECT_EQ(find_sweep(folder / "tiny.toml").text, tiny.text);
}

TEST_F(Record, AStoppedRunResumesOnlyUnderItsOwnConditions) {
  const auto run = [&](const std::string& digest, const std::vector<Contender>& contenders) {
    Journal journal(folder / "journal", digest);
    return record_all(contenders, &journal);
  };
  const Contender fails_if_run = throwing<SystemError>(honest<1>().algorithm.name);
  EXPECT_THROW(run("ours", {honest<1>(), throwing<SystemError>("second")}), SystemError);
  EXPECT_FALSE(std::filesystem::exists(folder / "tiny.csv"));
  EXPECT_THROW(run("other", {fails_if_run}), SystemError);
  EXPECT_EQ(run("ours", {fails_if_run}).at(1).at("verified"), "8");
  tiny.text += "# edited";
  EXPECT_THROW(run("ours", {fails_if_run}), SystemError);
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
                                      conditions_digest({usual.budget, Isa::avx2}, "a"),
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

}  // namespace mpeval::bench
