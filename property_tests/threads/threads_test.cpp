// Every way in which threads share work or data. Any build checks the values, and ThreadSanitizer finds the races.
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <future>
#include <latch>
#include <set>
#include <sstream>

#include "mpeval/mpeval.hpp"
#include "stopping.hpp"

namespace mpeval {
namespace {

using Words = std::vector<std::uint64_t>;

/// Runs job(0), job(1) and job(2), which start together.
void on_three_threads(const std::function<void(size_t)>& job) {
  std::latch start(3);
  std::array<std::future<void>, 3> ends;
  for (size_t i = 0; i < ends.size(); ++i) {
    ends.at(i) = std::async(std::launch::async, [&, i] {
      start.arrive_and_wait();
      job(i);
    });
  }
  for (std::future<void>& end : ends) end.get();
}

/// Two polynomials in two variables, and their values by another road than most algorithms take.
struct Job {
  Polynomial f;
  Points points;
  Words expected;

  Job(const Ring& ring, std::uint64_t degree, size_t count, std::uint64_t seed = 1)
      : f(Polynomial::random(ring, {.degrees = {degree, degree}, .polynomials = 2}, seed)),
        points(Points::random(ring, 2, count, 2)),
        expected(expected_at(points)) {}

  Words expected_at(const Points& others) const {
    return evaluate(f, others, {.algorithm = "horner", .threads = 1}).to_array();
  }
};

/// The values, once it is seen that the algorithm that was named has computed them.
Words computed(const Values& values, const Options& options) {
  EXPECT_TRUE(options.algorithm == "auto" || values.statistics().algorithm == options.algorithm);
  return values.to_array();
}

class Threads : public testing::TestWithParam<std::string> {
 protected:
  /// Runs `check` on the first ring where the algorithm is predicted to run, which must exist. An algorithm for small
  /// inputs gets a low degree.
  static void on_a_ring(const std::function<void(const Ring&, std::uint64_t degree, const Options&)>& check) {
    const Options options{.algorithm = GetParam(), .threads = 3};
    const bool is_general = std::set<std::string>{"auto", "horner", "direct", "nusken-ziegler"}.contains(GetParam());
    const std::uint64_t degree = is_general ? 5 : 2;
    for (const char* name : {is_general ? "65537" : "31", "GF(2^4)"}) {
      const Ring ring = Ring::parse(name);
      for (const Prediction& prediction : predict(ring, {.degrees = {degree, degree}}, 1000)) {
        const bool is_it = GetParam() == "auto" ? prediction.chosen : prediction.algorithm == GetParam();
        if (is_it && prediction.refusal.empty()) return check(ring, degree, options);
      }
    }
    FAIL() << "it takes none of the rings";
  }
};

TEST_P(Threads, ShareAnEvaluatorOfAPolynomial) {
  on_a_ring([](const Ring& ring, std::uint64_t degree, const Options& options) {
    const std::array jobs{Job(ring, degree, 3), Job(ring, degree, 300), Job(ring, degree, 1500)};
    for (const size_t expected_points : {1, 1500}) {
      const Evaluator evaluator(jobs[0].f, options, expected_points);
      on_three_threads([&](size_t thread) {
        const Job& job = jobs.at(expected_points == 1 ? 1 : thread);
        EXPECT_EQ(computed(evaluator(job.points), options), job.expected);
      });
    }
  });
}

TEST_P(Threads, ShareAnEvaluatorOfPoints) {
  on_a_ring([](const Ring& ring, std::uint64_t degree, const Options& options) {
    const std::array jobs{Job(ring, degree, 300, 1), Job(ring, degree, 300, 2), Job(ring, degree - 1, 300, 3)};
    // With one term to go by, the evaluator leaves most of its preparation to the calls.
    const Polynomial term = Polynomial::sparse(ring, 2, Words{degree, degree}, Words{1});
    const Evaluator evaluator(jobs[0].points, Polynomial::join({term, term}), options);
    on_three_threads(
        [&](size_t thread) { EXPECT_EQ(computed(evaluator(jobs.at(thread).f), options), jobs.at(thread).expected); });
  });
}

TEST_P(Threads, ShareTheWorkOfOneCall) {
  on_a_ring([](const Ring& ring, std::uint64_t degree, Options options) {
    options.verify = Verify::sample;
    const Job job(ring, degree, 5000);
    EXPECT_EQ(computed(evaluate(job.f, job.points, options), options), job.expected);
    const Grid grid =
        Grid::from_arrays(ring, {Points::random(ring, 1, 70, 3).to_array(), Points::random(ring, 1, 50, 4).to_array()});
    for (const Grid& part : {grid, grid.trimmed(40)}) {
      EXPECT_EQ(computed(evaluate(job.f, part, options), options), job.expected_at(part.points()));
    }
  });
}

TEST_P(Threads, CancelOneCallAmongOthers) {
  on_a_ring([](const Ring& ring, std::uint64_t degree, const Options& options) {
    const Job small(ring, degree, 300);
    const Evaluator evaluator(small.f, options, 5000);
    const Points many = Points::random(ring, 2, 50000, 5);
    on_three_threads([&](size_t thread) {
      if (thread == 0) {
        EXPECT_TRUE(stops_at_check(1, [&] { evaluator(many); }));
      }
      EXPECT_EQ(computed(evaluator(small.points), options), small.expected);
    });
  });
}

/// A job in files of its own.
class StoredJob {
 public:
  explicit StoredJob(const Job& job)
      : folder_(std::filesystem::path(testing::TempDir()) / ("mpeval-threads-" + std::to_string(getpid()))) {
    create_directories(folder_);
    job.f.save(folder_ / "f.txt");
    job.points.save(folder_ / "points.npy");
  }
  StoredJob(const StoredJob&) = delete;
  StoredJob& operator=(const StoredJob&) = delete;
  ~StoredJob() { remove_all(folder_); }

  StreamedProblem open(const Ring& ring) const {
    return StreamedProblem::open(ring, folder_ / "f.txt", folder_ / "points.npy");
  }
  std::filesystem::path file(const std::string& name) const { return folder_ / name; }

 private:
  std::filesystem::path folder_;
};

TEST_P(Threads, StreamInTheLeastMemory) {
  on_a_ring([](const Ring& ring, std::uint64_t degree, Options options) {
    const Job job(ring, degree, 5000);
    const StoredJob stored(job);
    const StreamedProblem problem = stored.open(ring);
    options.verify = Verify::sample;
    for (options.memory = 1 << 14;; options.memory *= 2) {
      try {
        const StreamStatistics statistics = problem.save(stored.file("values.npy"), options);
        EXPECT_TRUE(options.algorithm == "auto" || statistics.algorithm == options.algorithm);
        break;
      } catch (const LimitError& error) {
        ASSERT_LT(options.memory, 1U << 30) << error.what();
      }
    }
    EXPECT_EQ(Values::read(ring, stored.file("values.npy")).to_array(), job.expected);
  });
}

std::vector<std::string> names() {
  std::vector<std::string> all{"auto"};
  for (const AlgorithmInfo& algorithm : algorithms()) all.push_back(algorithm.name);
  return all;
}

INSTANTIATE_TEST_SUITE_P(Each, Threads, testing::ValuesIn(names()), [](const auto& test) {
  std::string name = test.param;
  std::ranges::replace(name, '-', '_');
  return name;
});

TEST(Streams, RunManyBatchesSideBySide) {
  const Ring ring = Ring::parse("65537");
  const Job job(ring, 2, 60000);
  const StoredJob stored(job);
  const StreamedProblem problem = stored.open(ring);
  on_three_threads([&](size_t thread) {
    const auto file = stored.file(std::array{"a.npy", "b.npy", "c.txt"}.at(thread));
    const StreamStatistics statistics =
        problem.save(file, {.algorithm = thread == 0 ? "horner" : "direct", .threads = 3, .verify = Verify::sample});
    EXPECT_GT(std::get<std::uint64_t>(statistics.details.at("point_batches")), 6);
    EXPECT_EQ(Values::read(ring, file).to_array(), job.expected);
  });
}

/// The transforms on grids keep to one thread unless they are large.
TEST(Grids, LargeOnesAreShared) {
  const Ring ring = Ring::parse("17");
  const Grid grid = Grid::all(ring, 4);
  const Polynomial f = Polynomial::random(ring, {Words(4, 16)}, 1);
  const Values values = evaluate(f, grid, {.algorithm = "yates", .threads = 3});
  const Polynomial same = interpolate(values, grid, {.threads = 3});
  EXPECT_EQ(evaluate(same, grid, {.algorithm = "trimmed", .threads = 3}).to_array(), values.to_array());

  // The constant 1, from its algebraic normal form to its truth table.
  Words bits(1 << 16);
  bits[0] = 1;
  boolean_transform(bits, 22, {.threads = 3});
  EXPECT_EQ(bits, Words(bits.size(), ~std::uint64_t{0}));
}

/// This is what fails for want of an NtlLock, where NTL was built without threads.
TEST(Ntl, ThreadsWorkInDifferentRingsAtOnce) {
  const auto job = [](const char* name) {
    std::ostringstream text;
    const Ring ring = Ring::parse(name);
    const Polynomial f = Polynomial::parse(ring, "(x/7 + 3^200*y + 10^90)^9", {{"x", "y"}, Elements::polynomial});
    const Points points = Points::from_array(ring, 2, Points::random(ring, 2, 40, 1).to_array(), ring.words());
    text << evaluate(f, points, {.algorithm = "direct", .threads = 2, .verify = Verify::all});
    const Polynomial line = Polynomial::parse(ring, "x + 1");
    text << evaluate(line, Points::random(ring, 1, 40, 1), {.algorithm = "bggku-prime-powers", .threads = 2});
    return text.str();
  };
  constexpr std::array rings{"65537", "2^255-19", "GF(2^64)", "GF(2^127-1)[a]/(a^2+1)", "Z/4[a]/(a^2+a+1)"};
  std::vector<std::future<std::string>> together;
  together.reserve(rings.size());
  for (const char* name : rings) together.push_back(std::async(std::launch::async, job, name));
  for (size_t i = 0; i < rings.size(); ++i) EXPECT_EQ(together[i].get(), job(rings.at(i))) << rings.at(i);
}

/// Long elements, extensions and binary fields each have scratch space of their own.
TEST(Rings, OfEveryKindAreShared) {
  for (const char* name : {"2^61-1", "2^127-1", "GF(2^8)", "GF(2^70)", "GF(7^3)"}) {
    const Job job(Ring::parse(name), 3, 70);
    for (const char* algorithm : {"horner", "direct", "nusken-ziegler"}) {
      const Evaluator evaluator(job.f, {.algorithm = algorithm, .threads = 2}, 70);
      on_three_threads([&](size_t /*thread*/) { EXPECT_EQ(evaluator(job.points).to_array(), job.expected) << name; });
    }
  }
}

}  // namespace
}  // namespace mpeval
