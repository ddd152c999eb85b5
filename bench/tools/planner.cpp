// Sets what `mpeval plan` predicts beside what `mpeval eval` takes, and `auto` beside the best named algorithm, on
// many shapes and one thread. Prints a line of CSV per run, and a summary on standard error.
// Usage: mpeval-planner [WORD...] measures only the runs whose line starts with a text that holds every word.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <iostream>

#include "api/internals.hpp"
#include "bench/harness/program.hpp"
#include "cli/process.hpp"
#include "engine/job.hpp"
#include "formats/spooled_rows.hpp"

namespace mpeval {
namespace {

/// An algorithm is timed if it is predicted to end within this, or within four times the planner's choice.
constexpr double budget_seconds = 1;
/// Shorter runs are not judged.
constexpr double judged_seconds = 0.02;

struct Case {
  std::string ring;
  RandomPolynomial shape;
  size_t points;
};

std::vector<std::uint64_t> cube(size_t variables, std::uint64_t degree) { return std::vector(variables, degree); }

std::vector<Case> cases() {
  std::vector<Case> all;
  for (const char* ring : {"998244353", "65521", "2^61-1"}) {
    all.insert(all.end(), {{ring, {{1023}}, 1'000'000},
                           {ring, {{65535}}, 200'000},
                           {ring, {cube(2, 15)}, 1'000'000},
                           {ring, {cube(2, 63)}, 400'000},
                           {ring, {cube(2, 511)}, 100'000},
                           {ring, {cube(2, 2047)}, 1},
                           {ring, {cube(2, 2047)}, 200},
                           {ring, {{3, 4000}}, 300'000},
                           {ring, {cube(3, 31)}, 100'000},
                           {ring, {cube(8, 3)}, 30'000},
                           {ring, {cube(20, 1)}, 500}});
  }
  for (const char* ring : {"GF(2^8)", "GF(2^64)", "2^255-19", "GF(2013265921)[a]/(a^4-11)", "GF(3^5)", "Z/2^64"}) {
    all.insert(all.end(), {{ring, {cube(2, 7)}, 200'000}, {ring, {cube(3, 31)}, 10'000}, {ring, {cube(2, 15)}, 300}});
  }
  all.insert(all.end(), {{"2", {cube(20, 1), 3, {}, 8}, 1'000'000},
                         {"2", {cube(18, 1)}, 1'000'000},
                         {"31", {cube(20, 2), 2, {}, 20}, 300'000},
                         {"31", {cube(4, 15), {}, {}, 4}, 1'000'000},
                         {"1009", {cube(2, 511), {}, {}, 2}, 1'000'000},
                         {"Z/2^8", {cube(3, 31)}, 1'000'000},
                         {"GF(2^16)", {cube(2, 15)}, 500'000},
                         {"GF(2^16)", {cube(2, 63)}, 100'000},
                         {"998244353", {cube(2, 3)}, 2000},
                         {"998244353", {cube(2, 31)}, 1000},
                         {"998244353", {cube(6, 12), 12}, 50'000},
                         {"998244353", {cube(2, 4000), {}, 5000}, 20'000},
                         {"998244353", {cube(6, 1'000'000), {}, 100'000}, 1},
                         {"2^61-1", {cube(20, 7), 10, 20'000}, 2000},
                         {"998244353", {cube(4, 1 << 30), {}, 1000}, 20'000}});
  return all;
}

/// The process's own clock turns coarse under a limit on its time.
double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

/// The processor time of planning, preparing and evaluating in batches.
double time_job(const Case& job, const std::string& algorithm) {
  const Ring ring = Ring::parse(job.ring);
  const Polynomial f = Polynomial::random(ring, job.shape, 1);
  const Points drawn = Points::random(ring, f.variables(), job.points, 1);
  SpooledRows points(Internals::core(ring), f.variables(), {}, "the points");
  points.grow(job.points);
  points.store(0, Internals::core(drawn));
  const double start = thread_seconds();
  const StoredPoints stored(points, 0, job.points);
  Job run(Internals::core(f), stored, make_request({.algorithm = algorithm, .threads = 1}));
  run.prepare(Internals::core(f));
  run.run(Internals::core(f), stored, [](Table&, std::uint64_t) {});
  return thread_seconds() - start;
}

/// The same in a process of its own, which finds its memory untouched, as the command does. It is infinite if the job
/// fails or passes the limit.
double time_apart(const Case& job, const std::string& algorithm, double limit) {
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw SystemError("cannot start a process");
  double seconds = HUGE_VAL;
  if (child == 0) {
    const auto whole = static_cast<rlim_t>(std::ceil(limit));
    const rlimit most{whole, whole};
    setrlimit(RLIMIT_CPU, &most);
    try {
      seconds = time_job(job, algorithm);
    } catch (const std::exception& error) {
      std::cerr << error.what() << '\n';
    }
    _exit(write(ends[1], &seconds, sizeof seconds) < 0 ? 1 : 0);
  }
  close(ends[1]);
  if (read(ends[0], &seconds, sizeof seconds) != sizeof seconds) seconds = HUGE_VAL;
  close(ends[0]);
  waitpid(child, nullptr, 0);
  return seconds;
}

/// The least of up to seven runs each. They take turns, so that a slow spell of the machine does not fall on one alone.
std::vector<double> least_times(const Case& job, const std::vector<Prediction>& runs, double limit) {
  std::vector<double> least(runs.size(), HUGE_VAL);
  for (int round = 0; round < 7; ++round) {
    for (size_t i = 0; i < runs.size(); ++i) {
      const bool decides = runs[i].chosen || runs[i].algorithm == "auto";
      if (round > 0 && round * least[i] > (decides ? 2 : 0.6)) continue;
      least[i] = std::min(least[i], time_apart(job, runs[i].algorithm, limit));
    }
  }
  return least;
}

std::string columns_of(const Case& job) {
  const RandomPolynomial& shape = job.shape;
  const auto text = [](std::optional<std::uint64_t> count) { return ',' + (count ? std::to_string(*count) : ""); };
  return job.ring + text(shape.degrees.size()) + text(std::ranges::min(shape.degrees)) +
         text(std::ranges::max(shape.degrees)) + text(shape.total_degree) + text(shape.terms) +
         text(shape.polynomials) + text(job.points);
}

/// Counts the ratios that lie within a factor of 1.
struct Tally {
  double factor;
  size_t within = 0;
  std::vector<std::string> misses;
  double worst = 1;

  void add(double ratio, const std::string& run) {
    worst = std::max({worst, ratio, 1 / ratio});
    if (ratio <= factor && 1 / ratio <= factor) return void(++within);
    misses.push_back(run + ": " + std::to_string(ratio));
  }

  void print(const std::string& title) const {
    std::cerr << title << ": " << within << " of " << within + misses.size() << " within " << factor
              << "x, and the worst is " << worst << "x\n";
    for (const std::string& miss : misses) std::cerr << "  " << miss << '\n';
  }
};

class Benchmark {
 public:
  explicit Benchmark(std::vector<std::string> words) : words_(std::move(words)) {}

  void measure(const Case& job) {
    const std::string shape = columns_of(job);
    std::vector<Prediction> runs =
        predict(Ring::parse(job.ring), job.shape, job.points, {.threads = 1}, /*streamed=*/true);
    const double lowest = std::ranges::find_if(runs, &Prediction::chosen)->seconds;
    const double budget = std::max(budget_seconds, 4 * lowest);
    runs.push_back({"auto", lowest});
    std::erase_if(runs, [&](const Prediction& run) {
      const auto is_absent = [&](const std::string& word) {
        return (shape + ',' + run.algorithm).find(word) == std::string::npos;
      };
      return !run.refusal.empty() || run.seconds > budget || std::ranges::any_of(words_, is_absent);
    });
    const std::vector<double> times = least_times(job, runs, 3 * budget);
    double best = HUGE_VAL;
    for (size_t i = 0; i < runs.size(); ++i) {
      const Prediction& run = runs[i];
      const std::string name = shape + ',' + run.algorithm;
      const double seconds = times[i];
      std::cout << name << ',' << run.chosen << ',' << run.seconds << ',' << seconds << ',' << run.seconds / seconds;
      if (run.algorithm != "auto") {
        best = std::min(best, seconds);
        if (seconds > judged_seconds) (run.chosen ? chosen_ : others_).add(run.seconds / seconds, name);
      }
      std::cout << ',';
      if (run.algorithm == "auto" && best < HUGE_VAL) {
        std::cout << seconds / best;
        if (seconds > judged_seconds) choices_.add(std::max(seconds / best, 1.0), shape);
      }
      std::cout << std::endl;
    }
  }

  void summarise() const {
    choices_.print("auto / best named");
    chosen_.print("predicted / measured, of the choice");
    others_.print("predicted / measured, of the others");
  }

 private:
  std::vector<std::string> words_;
  Tally choices_{1.3};
  Tally chosen_{2};
  Tally others_{2};
};

}  // namespace
}  // namespace mpeval

int main(int argc, char** argv) {
  mpeval::cli::set_up_process();
  std::cout.precision(3);
  std::cerr.precision(3);
  std::cout << "ring,variables,least_degree,degree,total_degree,terms,polynomials,points,algorithm,chosen,predicted_"
               "seconds,seconds,"
               "predicted_to_measured,auto_to_best"
            << std::endl;
  return mpeval::bench::exit_code("mpeval-planner", [&] {
    mpeval::Benchmark benchmark({argv + 1, argv + argc});
    for (const auto& job : mpeval::cases()) benchmark.measure(job);
    benchmark.summarise();
  });
}
