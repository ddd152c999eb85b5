#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <future>
#include <sstream>

#include "api/internals.hpp"
#include "engine/verify.hpp"
#include "system/output.hpp"

namespace mpeval {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::uint64_t>;

template <class Data>
std::string text_of(const Data& data) {
  std::ostringstream out;
  out << data;
  return out.str();
}

TEST(Api, EvaluatesText) {
  const auto ring = Ring::parse("GF(65537)");
  const auto f = Polynomial::parse(ring, "3*x^2*y + y + 5");
  const Values values = evaluate(f, Points::parse(ring, "1,2\n3,4"));
  EXPECT_EQ(text_of(values), "13\n117\n");
  EXPECT_EQ(values.text(1), "117");
  EXPECT_THROW(values.text(2), InputError);
  EXPECT_GT(values.statistics().operations, 0);
  EXPECT_EQ(text_of(f), "5 + y + 3*x^2*y\n");
}

TEST(Api, MatchesColumnsByNameOrPosition) {
  const auto ring = Ring::parse("101");
  const auto f = Polynomial::parse(ring, "x - y");
  EXPECT_EQ(evaluate(f, Points::parse(ring, "Y,z,x\n1,9,5")).to_array(), Words{4});
  EXPECT_EQ(evaluate(f, Points::parse(ring, "id,y,x\np,1,5", {{"x", "y"}})).to_array(), Words{4});
  EXPECT_EQ(evaluate(f, Points::parse(ring, "")).rows(), 0);
  EXPECT_EQ(evaluate(Polynomial::parse(ring, "7"), Points::parse(ring, "1,2,3")).to_array(), Words{7});
  EXPECT_THROW(evaluate(f, Points::parse(ring, "u,x\n1,5")), InputError);
  EXPECT_THROW(evaluate(f, Points::parse(ring, "1,2,3")), InputError);
  EXPECT_THROW(evaluate(f, Points::parse(Ring::parse("103"), "1,2")), InputError);
}

TEST(Api, BuildsEachSupportFromArrays) {
  const auto ring = Ring::parse("101");
  const auto box = Polynomial::box(ring, {1, 1}, Words{1, 2, 3, 105});
  const auto trimmed = Polynomial::trimmed(ring, {2, 2}, 1, Words{1, 2, 3, 4, 5, 6});
  const auto sparse = Polynomial::sparse(ring, 2, Words{max_exponent, 0, 0, 1, 0, 1}, Words{1, 2, 3});
  const auto all = Polynomial::join({box, trimmed, sparse});
  EXPECT_EQ(text_of(all.with_names({"u", "v"})),
            "1 + 2*v + 3*u + 4*u*v\n1 + 2*v + 3*u\n4 + 5*v + 6*u\n5*v + u^9223372036854775808\n");
  EXPECT_EQ(text_of(evaluate(all, Points::from_array(ring, 2, Words{1, 2}))), "16,8,20,11\n");
}

TEST(Api, RefusesArraysOfTheWrongSize) {
  const auto ring = Ring::parse("GF(4)");
  EXPECT_THROW(Polynomial::box(ring, {1, 1}, Words{1, 2, 3}), InputError);
  EXPECT_THROW(Polynomial::box(ring, {}, Words{1}), InputError);
  EXPECT_THROW(Polynomial::box(ring, {too_many, too_many}, Words{1}), InputError);
  EXPECT_THROW(Polynomial::box(ring, {0}, Words{4}), InputError);
  EXPECT_THROW(Polynomial::sparse(ring, 2, Words{1}, Words{1}), InputError);
  EXPECT_THROW(Polynomial::sparse(ring, 1, Words{max_exponent + 1}, Words{1}), LimitError);
  EXPECT_THROW(Points::from_array(ring, 2, Words{1, 2, 3}), InputError);
  EXPECT_THROW(Points::from_array(ring, 1, Words{1}, 0), InputError);
  EXPECT_THROW(Points::from_array(ring, 1, Words{1}).with_names({"a"}), InputError);
}

TEST(Api, PacksElementsOfSeveralWords) {
  const auto large = Ring::parse("2^100");
  EXPECT_EQ(text_of(Points::from_array(large, 1, Words{5, 1, 0, Word{1} << 36}, 2)), "18446744073709551621\n0\n");
  const auto extension = Ring::parse("Z/2^64[t]/(t^2+1)");
  EXPECT_EQ(Points::parse(extension, "3*t+5").to_array(), (Words{5, 3}));
  EXPECT_EQ(text_of(Points::from_array(extension, 1, Words{5, 3}, 2)), "3*t+5\n");
}

TEST(Api, RandomDataFollowsItsSeedAndShape) {
  const auto ring = Ring::parse("GF(3^2)");
  const Words drawn = Points::random(ring, 3, 3000, 1).to_array();
  EXPECT_EQ(drawn, Points::random(ring, 3, 3000, 1).to_array());
  EXPECT_NE(drawn, Points::random(ring, 3, 3000, 2).to_array());
  for (Word element = 0; element < 9; ++element) EXPECT_NEAR(std::ranges::count(drawn, element), 1000, 150);

  const auto support_of = [&](const RandomPolynomial& shape) {
    return Internals::core(Polynomial::random(ring, shape, 1)).members[0].support;
  };
  EXPECT_EQ(support_of({Words(100, 2), 2})->size(), 5151);
  EXPECT_EQ(support_of({{2, 2}, {}, 9})->size(), 9);
  EXPECT_EQ(support_of({Words(50, 9), 4, 300})->total_degree(), 4);
  EXPECT_THROW(support_of({{2, 2}, {}, 10}), InputError);
  EXPECT_THROW(support_of({Words(30, 9)}), LimitError);
  EXPECT_THROW(Points::random(ring, 1000, too_many, 1), LimitError);
}

TEST(Api, AnEvaluatorServesSeveralThreads) {
  for (const char* name : {"998244353", "GF(3^5)", "2^255-19"}) {
    const auto ring = Ring::parse(name);
    const auto f = Polynomial::random(ring, {{7, 5}}, 1);
    const Evaluator evaluator(f);
    std::vector<std::future<bool>> results;
    for (Word seed = 0; seed < 4; ++seed) {
      results.push_back(std::async(std::launch::async, [&, seed] {
        const auto points = Points::random(ring, 2, 100 * seed, seed);
        return evaluator(points).to_array() == evaluate(f, points, {.algorithm = "reference"}).to_array();
      }));
    }
    for (auto& result : results) EXPECT_TRUE(result.get()) << name;
  }
}

TEST(Api, ChecksOptions) {
  const auto ring = Ring::parse("101");
  const auto f = Polynomial::parse(ring, "x");
  const auto points = Points::random(ring, 1, 1000, 1);
  EXPECT_THROW(evaluate(f, points, {.algorithm = "none"}), InputError);
  EXPECT_THROW(evaluate(f, points, {.block_size = 3}), InputError);
  EXPECT_THROW(evaluate(f, points, {.memory = 100}), LimitError);
  EXPECT_EQ(evaluate(f, points, {.verify = Verify::all, .isa = "baseline"}).statistics().isa, "baseline");
}

TEST(Api, VerificationFindsAWrongValue) {
  const auto ring = Ring::parse("101");
  const auto f = Polynomial::parse(ring, "x, x^2");
  const auto points = Points::random(ring, 1, 1000, 1);
  const auto verify_with_error_at = [&](size_t cell, Verify how) {
    Words values = evaluate(f, points).to_array();
    ++values[cell];
    const Points wrong = Points::from_array(ring, 2, values);
    verify_values(make_request({.verify = how}), Internals::core(f), TablePoints(Internals::core(points)),
                  Internals::core(wrong), {0, points.size()}, 2);
  };
  EXPECT_THROW(verify_with_error_at(777, Verify::all), VerificationError);
  EXPECT_THROW(verify_with_error_at(0, Verify::sample), VerificationError);
  EXPECT_THROW(verify_with_error_at(1999, Verify::sample), VerificationError);
}

TEST(Api, TheMemoryDefaultFollowsTheProcessLimit) {
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  const rlimit lowered{std::min<rlim_t>(before.rlim_cur, 1 << 30), before.rlim_max};
  setrlimit(RLIMIT_AS, &lowered);
  const std::uint64_t memory = default_memory();
  setrlimit(RLIMIT_AS, &before);
  EXPECT_LT(memory, 1 << 30);
}

class Files : public testing::Test {
 protected:
  Files() { fs::create_directories(folder); }
  ~Files() override { fs::remove_all(folder); }

  std::string content(const std::string& name) const { return text_of(std::ifstream(folder / name).rdbuf()); }
  long count() const { return std::distance(fs::directory_iterator(folder), {}); }

  const fs::path folder = fs::temp_directory_path() / ("mpeval-api-test-" + std::to_string(getpid()));
};

TEST_F(Files, SavedDataReadsBack) {
  const auto ring = Ring::parse("GF(5^3)");
  const auto f = Polynomial::random(ring, {{3, 2, 4}, 5, {}, 2}, 1);
  const auto points = Points::random(ring, 3, 20000, 1);
  for (const std::string ending : {".npy", ".txt"}) {
    f.save(folder / ("f" + ending));
    points.save(folder / ("p" + ending));
    const Problem read = read_problem(ring, folder / ("f" + ending), folder / ("p" + ending));
    EXPECT_EQ(text_of(read.polynomial), text_of(f));
    EXPECT_TRUE(read.points.to_array() == points.to_array());
  }
  evaluate(Polynomial::parse(ring, "x + 1"), Points::parse(ring, "a")).save(folder / "v.npy");
  EXPECT_EQ(content("v.npy").substr(10, 57), "{'descr': '<u8', 'fortran_order': False, 'shape': (1,), }");
  EXPECT_EQ(content("v.npy").substr(128), std::string("\6\0\0\0\0\0\0\0", 8));
}

TEST_F(Files, RefusesWrongDestinations) {
  EXPECT_THROW(check_destination(Ring::parse("2^65"), folder / "v.npy"), InputError);
  EXPECT_THROW(check_destination(Ring::parse("7"), folder / "none" / "v.txt"), InputError);
  EXPECT_THROW(check_destination(Ring::parse("7"), folder), InputError);
  EXPECT_EQ(count(), 0);
}

TEST(Library, PredictsWhatAutoTakes) {
  const Ring ring = Ring::parse("Z/1000");
  const RandomPolynomial shape{{40, 40}};
  const std::vector<Prediction> predictions = predict(ring, shape, 5000);
  ASSERT_EQ(predictions.size(), algorithms().size());
  const Values values = evaluate(Polynomial::random(ring, shape, 1), Points::random(ring, 2, 5000, 1));
  for (const Prediction& entry : predictions) {
    EXPECT_EQ(entry.chosen, entry.algorithm == values.statistics().algorithm);
    EXPECT_TRUE(entry.algorithm != "nusken-ziegler" || !entry.refusal.empty());
  }
  EXPECT_THROW(predict(ring, {{1 << 30, 1 << 30, 1 << 30}}, 1), LimitError);
}

TEST(Library, ChoosesSensiblyAtTheExtremes) {
  const auto choice = [](const RandomPolynomial& shape, std::uint64_t points) {
    const std::vector<Prediction> predictions = predict(Ring::parse("998244353"), shape, points, {.threads = 1});
    return std::ranges::find_if(predictions, &Prediction::chosen)->algorithm;
  };
  EXPECT_NE(choice({{1}}, 1), "reference");
  EXPECT_EQ(choice({Words(6, 1000), {}, 10000}, 1), "horner");
}

TEST(Library, ReportsProgressAndCanBeCancelled) {
  const Ring ring = Ring::parse("101");
  const auto run = [&] {
    evaluate(Polynomial::parse(ring, "x*y"), Points::random(ring, 2, 5000, 1), {.algorithm = "horner", .threads = 1});
  };
  std::vector<double> reports;
  const ProgressWatch watch([&](double done, double /*seconds_left*/) { reports.push_back(done); }, 0);
  {
    const ProgressWatch impatient([](double, double) { throw SystemError("stop"); }, 0);
    EXPECT_THROW(run(), SystemError);
  }
  run();
  ASSERT_GT(reports.size(), 2);
  EXPECT_TRUE(std::ranges::is_sorted(reports));
  EXPECT_EQ(reports.back(), 1);
}

TEST_F(Files, AFailedOrInterruptedWriteLeavesTheOldFile) {
  std::ofstream(folder / "v.txt") << "old";
  const auto write_half = [&](const std::function<void()>& stop) {
    write_file(folder / "v.txt", [&](const Sink& sink) {
      sink("half");
      stop();
      throw SystemError("the disk is full");
    });
  };
  EXPECT_THROW(write_half([] {}), SystemError);
  EXPECT_EXIT(write_half([] { std::raise(SIGTERM); }), testing::KilledBySignal(SIGTERM), "");
  EXPECT_EQ(content("v.txt"), "old");
  EXPECT_EQ(count(), 1);
}

TEST_F(Files, ReplacingKeepsLinksAndPermissions) {
  std::ofstream(folder / "v.txt") << "old";
  fs::permissions(folder / "v.txt", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("v.txt", folder / "link.txt");
  Points::parse(Ring::parse("7"), "1,9").save(folder / "link.txt");
  EXPECT_EQ(content("v.txt"), "1,2\n");
  EXPECT_TRUE(fs::is_symlink(folder / "link.txt"));
  EXPECT_EQ(fs::status(folder / "v.txt").permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

}  // namespace
}  // namespace mpeval
