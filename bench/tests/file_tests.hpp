#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <fstream>

#include "bench/harness/file/sweep_file.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bench {

/// It has three lines.
inline const std::string usual_jobs = "ring = 'GF(65537)'\nvariables = 2\ndegree = [1, 3, 7]\n";

inline std::string mistake_in(const std::string& text) {
  try {
    parse_sweep(text, "f.toml");
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

template <class Part>
auto parts_of(const std::string& text, Part part) {
  std::vector<decltype(part(std::declval<Workload>()))> parts;
  for (const Workload& workload : parse_sweep(text, "f.toml").workloads) parts.push_back(part(workload));
  return parts;
}

TEST(SweepFile, FormulasHaveTheValuesThatTheReportGivesThem) {
  std::ifstream cases(MPEVAL_FORMULAS);
  size_t count = 0;
  for (std::string line; std::getline(cases, line);) {
    if (count++ == 0) continue;
    std::string formula = line.substr(0, line.rfind(','));
    std::erase(formula, '"');
    const std::string value = line.substr(line.rfind(',') + 1);
    const std::string start = "ring = 7\nvariables = 3\ndegree = 7\npoints = 1000\ndepth = '";
    if (value == "error") {
      EXPECT_TRUE(mistake_in(start + formula + "'").starts_with("f.toml:5: in the formula")) << formula;
    } else {
      const std::string scaled = "1000 * (" + formula + ") + 9000'";
      const auto depths = parts_of(start + scaled, [](const Workload& job) { return job.settings.depth; });
      EXPECT_EQ(depths.at(0), std::llround(1000 * std::stod(value) + 9000)) << formula;
    }
  }
  EXPECT_GT(count, 30U);
}

TEST(SweepFile, ListsGiveEveryCombinationAndCasesTheirOwn) {
  const auto said = [](const Workload& job) { return job.swept + " -> " + std::to_string(job.points); };
  using Lines = std::vector<std::string>;
  EXPECT_EQ(parts_of("ring = 7\npoints = ['d', 'terms']\nvariables = 2\ndegree = [1, 2]", said),
            Lines({"points=d; degree=1 -> 2", "points=d; degree=2 -> 3", "points=terms; degree=1 -> 4",
                   "points=terms; degree=2 -> 9"}));
  EXPECT_EQ(
      parts_of("ring = 7\nvariables = 2\ndegree = 1\n[[case]]\ndegree = [2, 3]\n[[case]]\nlayout = 'grid'\nnodes = 5",
               said),
      Lines({"degree=2; layout=random -> 9", "degree=3; layout=random -> 16", "degree=1; layout=grid; nodes=5 -> 25"}));
}

TEST(SweepFile, SupportsHaveTheirSizes) {
  const auto terms = [](const std::string& keys) {
    return parts_of("ring = 7\nvariables = 3\n" + keys, [](const Workload& job) { return job.support.size(); });
  };
  using Sizes = std::vector<std::uint64_t>;
  EXPECT_EQ(terms("total_degree = [2, 3]"), Sizes({10, 20}));
  EXPECT_EQ(terms("degree = 3\ntotal_degree = 2\nterms = 5\nsupport = ['box', 'trimmed', 'sparse']"),
            Sizes({64, 10, 5}));
  EXPECT_EQ(terms("degree = '2^62'\nterms = 7\npoints = 3"), Sizes({7}));
  EXPECT_EQ(terms("degrees = [1, 'degree', 0]\ndegree = [4, 9]"), Sizes({10, 20}));
  EXPECT_EQ(terms("degree = 'ceil(points^(1/3)) - 1'\npoints = [9, 100]"), Sizes({27, 125}));
}

TEST(SweepFile, PointsAreNotCutWhereTheyAreTheSubject) {
  const auto takes_all = [](const std::string& keys) {
    return parse_sweep("ring = 7\nvariables = 2\nalgorithms = ['horner', 'direct']\n" + keys, "f.toml")
        .contenders[0]
        .takes_all_points;
  };
  EXPECT_TRUE(takes_all("degree = [1, 2]\npoints = [1, 2, 3]"));
  EXPECT_TRUE(takes_all("degree = 1\n[[case]]\npoints = [1, 2]\n[[case]]\npoints = 3"));
  EXPECT_FALSE(takes_all("degree = 1\npoints = [1, 2, 3]\nall_points = false"));
  EXPECT_FALSE(takes_all("degree = [1, 2, 3]"));
  EXPECT_TRUE(takes_all("degree = [1, 2]\nall_points = ['horner']"));
  EXPECT_FALSE(takes_all("degree = [1, 2]\nall_points = ['direct']"));
}

TEST(SweepFile, AMistakeGetsItsLineAndCause) {
  const std::string claim = usual_jobs + "algorithms = ['horner']\npeers = ['ntl-loop']\n[[claim]]\n";
  const std::string horner = claim + "algorithm = 'horner'\nmeasure = 'operations'\n";
  const std::string interpolation = "task = 'interpolation'\nlayout = 'grid'\nvariables = 1\n";
  const std::string outside = "[[outside]]\nname = 'mine'\ncommand = ";
  const std::string files = "'{polynomial}', '{points}', '{values}']";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "1: the sweep needs the key 'ring'"},
      {"ring = GF(7)", "1: this is not TOML"},
      {std::string("r\0i\0", 4), "1: this is not text in UTF-8"},
      {"variables = 1\ndegree = 1\nring = ['7',\n'GF(6)']", "4: ring: "},
      {usual_jobs + "degree = 2", "4: this is not TOML"},
      {usual_jobs + "algoritms = []", "4: unknown key 'algoritms' in the sweep; did you mean algorithms?"},
      {usual_jobs + "algorithms = ['horner', 'nusken']",
       "4: algorithms cannot be 'nusken'; did you mean nusken-ziegler?"},
      {usual_jobs + "algorithms = ['horner', 'horner']", "4: 'horner' takes part twice"},
      {usual_jobs + "algorithms = ['ntl-loop']", "4: 'ntl-loop' belongs under the key 'peers'"},
      {usual_jobs + "algorithms = []", "4: the sweep has no algorithm"},
      {usual_jobs + "peers = ['ntl-matirx']", "4: peers cannot be 'ntl-matirx'"},
      {usual_jobs + "name = '../x'", "4: the name '../x' must have only"},
      {usual_jobs + "seeds = 0", "4: seeds is the number of rounds"},
      {usual_jobs + "points = []", "4: points is an empty list"},
      {usual_jobs + "points = 2.5", "4: points is 2.5, and must be a whole number"},
      {usual_jobs + "points = 'degree - 1'", "4: points is 0 where degree=1, and must be"},
      {usual_jobs + "points = '2 * points'", "4: the formula for points depends on its own value"},
      {usual_jobs + "points = [[1]]", "4: points takes a number, or a formula"},
      {usual_jobs + "points = [4,\n4]", "5: the job where degree=1; points=4 occurs twice"},
      {usual_jobs + "points = [4, 'terms']", "4: the job where degree=1; points=terms is the same as that where"},
      {usual_jobs + "layout = 'grid'\npoints = 5", "5: points has no effect"},
      {usual_jobs + "task = 'composition'\nlayout = 'line'", "4: a composition takes no layout"},
      {usual_jobs + "task = 'composition'", "1: a composition or a factorisation takes algorithms by name"},
      {usual_jobs + "task = 'factorisation'", "4: a factorisation needs the layout 'powers'"},
      {usual_jobs + "layout = 'powers'\nterms = 3", "4: the layout 'powers' needs a box"},
      {usual_jobs + "algorithms = ['horner']\n[[figure]]\nphase = 'sums'", "6: phase cannot be 'sums'"},
      {usual_jobs + "[[figure]]\nphase = 'nonsense'", "5: phase cannot be 'nonsense'"},
      {usual_jobs + "task = 'interpolate'", "4: task cannot be 'interpolate'"},
      {usual_jobs + "task = 'interpolation'", "4: interpolation needs the layout"},
      {usual_jobs + "task = 'interpolation'\nlayout = 'grid'\nnodes = 9",
       "4: interpolation needs a point for each term"},
      {interpolation + "ring = 7\ndegree = 7", "1: interpolation needs the ring's first 8 elements"},
      {interpolation + "ring = 49\ndegree = 7", "1: interpolation needs the ring's first 8 elements"},
      {interpolation + "ring = '2^61-1'\ndegree = '2^24'", "1: interpolation takes at most 2^24 nodes"},
      {usual_jobs + "nodes = 5", "4: nodes has no effect"},
      {usual_jobs + "support = 'sparse'", "1: the sweep needs the key 'terms'"},
      {usual_jobs + "terms = 5", "4: terms where degree=1: "},
      {usual_jobs + "degrees = [1]", "4: degrees has one item for each of the 2 variables"},
      {usual_jobs + "block_size = 3", "4: block_size must be a power of two"},
      {"ring = 7\nvariables = 100\ndegree = 3", "3: the polynomial has more terms than any memory holds"},
      {horner, "6: claim needs the key 'model'"},
      {horner + "model = 'remainder_terms'", "9: in the formula 'remainder_terms': 'remainder_terms' is no size"},
      {horner + "model = 'degree - 1'", "9: model is not positive where degree=1"},
      {horner + "model = 'depth'", "9: in the formula 'depth': the sweep does not set depth"},
      {horner + "model = 'd'\nphase = 'nothing'", "10: horner has no phase 'nothing'"},
      {horner + "model = 'd'\nwhere = { degree = 2 }", "10: no job is left with degree = 2"},
      {horner + "model = 'd'\npoints = 5", "10: unknown key 'points' in claim"},
      {horner + "model = 'd'\nwhere = { points = 'd' }", "10: no job is left with points = d"},
      {horner + "model = 'd'\nwhere = { total_degree = 3 }", "10: no job is left with total_degree = 3"},
      {"total_degree = 2\n" + horner + "model = 'd'\nwhere = { degree = 7 }", "4: the job where degree=7 is the same"},
      {"ring = 7\nvariables = 2\ndegree = 9\ntotal_degree = [1, 2]\n[[claim]]\nalgorithm = 'auto'\nmeasure = "
       "'seconds'\n"
       "model = 'd'\nwhere = { degree = 9 }",
       "9: no job is left with degree = 9"},
      {usual_jobs + "[[claim]]\nalgorithm = 'auto'\nmeasure = 'operations'",
       "6: the algorithm that auto takes depends"},
      {claim + "algorithm = 'direct'", "7: 'direct' takes no part in this sweep"},
      {claim + "algorithm = 'horner'\nmeasure = 'second'", "8: measure cannot be 'second'; did you mean seconds?"},
      {claim + "algorithm = 'ntl-loop'\nmeasure = 'operations'", "8: ntl-loop is only timed"},
      {horner + "model = 'd'\ntheorem = 1", "10: theorem takes a text in quotes"},
      {horner + "model = 'd'\ntheorem = []", "10: theorem is an empty list"},
      {horner + "model = 'd'\ntheorem = ['T', 'T']", "10: the claim names 'T' twice"},
      {horner + "model = 'd'\ntheorem = 'T '", "10: a theorem's name is one line"},
      {usual_jobs + "[theorem]\nname = 'T'", "4: write [[theorem]]"},
      {usual_jobs + "[[theorem]]\nnote = 'N'", "4: theorem needs the key 'name'"},
      {usual_jobs + "[[theorem]]\nname = ''", "5: a theorem's name is one line"},
      {usual_jobs + "[[theorem]]\nname = 'T'\ncode = 1", "6: code takes a text in quotes"},
      {usual_jobs + "[[theorem]]\nname = 'T'\nfile = 'a'", "6: unknown key 'file' in theorem"},
      {usual_jobs + "[[theorem]]\nname = 'T'\n[[theorem]]\nname = 'T'", "7: a second theorem has the name 'T'"},
      {usual_jobs + "[[figure]]\npanels = ['speed']", "5: panels cannot be 'speed'"},
      {usual_jobs + "[[figure]]\n[[figure]]", "5: a second figure has the name 'f'"},
      {usual_jobs + outside + "'sh x'", "6: command is a list"},
      {usual_jobs + outside + "['./missing', " + files, "6: there is no program "},
      {usual_jobs + outside + "['sh', '{point}', " + files, "6: there is no placeholder {point}"},
      {usual_jobs + outside + "['sh', '{polynomial}', '{points}']", "6: the command lacks the placeholder {values}"},
      {"ring = '2^127-1'\nvariables = 1\ndegree = 1\n" + outside + "['sh', " + files, "4: .npy cannot hold"}};
  for (const auto& [text, message] : cases) {
    EXPECT_TRUE(mistake_in(text).starts_with("f.toml:" + message)) << text << "\ngives: " << mistake_in(text);
  }
}

TEST(SweepFile, WhatMayNotBeMeantIsSaid) {
  const std::string claim =
      "algorithms = ['horner']\n[[claim]]\nalgorithm = 'horner'\nmeasure = 'seconds'\nmodel = 'd'\n";
  EXPECT_EQ(parse_sweep(usual_jobs + claim, "f.toml").warnings.size(), 0U);
  EXPECT_EQ(parse_sweep(usual_jobs + claim + "against = 'n'", "f.toml").warnings.size(), 1U);
  EXPECT_EQ(
      parse_sweep("ring = 7\nvariables = [1, 2]\ndegree = [1, 2]\npoints = 1\n" + claim, "f.toml").warnings.size(), 1U);
  EXPECT_EQ(parse_sweep(usual_jobs + "depth = 1\n" + claim, "f.toml").warnings.size(), 1U);
}

}  // namespace mpeval::bench
