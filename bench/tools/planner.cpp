// Sets what `mpeval plan` predicts beside what `mpeval eval` takes, and `auto` beside the best named algorithm, on
// many shapes and one thread. Prints a line of CSV per run, and a summary on standard error.
// Usage: mpeval-planner [--search SEED COUNT] [WORD...]
// With --search it draws odd jobs in place of the fixed ones. It measures only the runs whose line has every word.
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <iostream>

#include "api/internals.hpp"
#include "bench/harness/program.hpp"
#include "bench/tools/planner_cases.hpp"
#include "cli/process.hpp"
#include "engine/catalog.hpp"
#include "engine/job.hpp"

namespace mpeval::bench {
namespace {

/// An algorithm is timed if it is predicted to end within this, or within four times the planner's choice.
constexpr double budget_seconds = 1;
/// Shorter runs are not judged.
constexpr double judged_seconds = 0.02;

/// The process's own clock turns coarse under a limit on its time.
double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

/// A case's polynomials, and its points as if they came from a file.
struct Input {
  Problem problem;
  TablePoints table{Internals::core(problem.points)};
  StoredPoints points{table, 0, table.rows()};
  std::uint64_t memory;

  explicit Input(const PlannerCase& job) : problem(job.problem()), memory(job.memory) {}

  Job plan(const std::string& algorithm) const {
    return {Internals::core(problem.polynomial), points,
            make_request({.algorithm = algorithm, .threads = 1, .memory = memory})};
  }
};

/// The processor time of planning, preparing and evaluating in batches.
double time_job(const Input& input, const std::string& algorithm) {
  const Polynomials& polynomials = Internals::core(input.problem.polynomial);
  const double start = thread_seconds();
  Job job = input.plan(algorithm);
  job.prepare(polynomials);
  job.run(polynomials, input.points, [](Table&, std::uint64_t) {});
  return thread_seconds() - start;
}

/// The same in a process of its own, which finds its memory untouched, as the command does. It is infinite if the job
/// fails or passes the limit.
double time_apart(const Input& input, const std::string& algorithm, double limit) {
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw SystemError("cannot start a process");
  double seconds = HUGE_VAL;
  if (child == 0) {
    const auto microseconds = static_cast<long>(1e6 * limit);
    const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
    setitimer(ITIMER_PROF, &timer, nullptr);
    try {
      seconds = time_job(input, algorithm);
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

struct Run {
  std::string algorithm;
  double predicted;
  bool is_chosen;
  /// The least of its timings.
  double seconds = HUGE_VAL;
};

/// "auto" first, and then the algorithms that apply and are within the budget.
std::vector<Run> plan_runs(const Input& input) {
  const Schedule chosen = input.plan("auto").schedule();
  std::vector<Run> runs{{"auto", chosen.plan.estimate.seconds, false}};
  for (const Algorithm& entry : catalog()) {
    try {
      const double seconds = input.plan(std::string(entry.name)).schedule().plan.estimate.seconds;
      if (seconds > std::max(budget_seconds, 4 * runs[0].predicted)) continue;
      runs.push_back({std::string(entry.name), seconds, &entry == chosen.algorithm});
    } catch (const LimitError&) {
      continue;
    }
  }
  return runs;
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
  /// A search asks only whether an algorithm beats "auto", and so stops it at twice that one's time.
  Benchmark(std::vector<std::string> words, bool is_search)
      : words_(std::move(words)), is_search_(is_search), choices_{is_search ? 1.5 : 1.3} {}

  void measure(const PlannerCase& job) {
    const std::string shape = job.text();
    const auto is_wanted = [&](std::string_view algorithm) {
      const std::string line = shape + ',' + std::string(algorithm);
      return std::ranges::all_of(words_, [&](const std::string& word) { return line.find(word) != std::string::npos; });
    };
    if (!is_wanted("auto") && std::ranges::none_of(catalog(), is_wanted, &Algorithm::name)) return;
    const Input input(job);
    std::vector<Run> runs = plan_runs(input);
    std::erase_if(runs, [&](const Run& run) { return !is_wanted(run.algorithm); });
    time_all(input, runs);
    double best = HUGE_VAL;
    for (const Run& run : runs) best = run.algorithm == "auto" ? best : std::min(best, run.seconds);
    for (const auto& [algorithm, predicted, is_chosen, seconds] : runs) {
      const std::string name = (shape + ',') += algorithm;
      std::cout << name << ',' << is_chosen << ',' << predicted << ',' << seconds << ',' << predicted / seconds << ',';
      const bool is_judged = seconds > judged_seconds;
      if (algorithm != "auto") {
        if (is_judged) (is_chosen ? chosen_ : others_).add(predicted / seconds, name);
      } else if (runs.size() > 1) {
        const double ratio = seconds < HUGE_VAL ? seconds / best : HUGE_VAL;
        std::cout << ratio;
        if (is_judged) choices_.add(std::max(ratio, 1.0), shape);
      }
      std::cout << std::endl;
    }
  }

  void summarise() const {
    choices_.print("auto / best named");
    if (is_search_) return;
    chosen_.print("predicted / measured, of the choice");
    others_.print("predicted / measured, of the others");
  }

 private:
  /// Several runs each. They take turns, so that a slow spell of the machine does not fall on one alone.
  void time_all(const Input& input, std::vector<Run>& runs) const {
    for (int round = 0; round < (is_search_ ? 3 : 7); ++round) {
      for (Run& run : runs) {
        const bool decides = run.is_chosen || run.algorithm == "auto";
        if (round > 0 &&
            (round * run.seconds > (decides ? 2 : 0.6) || (is_search_ && !decides && run.seconds > runs[0].seconds)))
          continue;
        const double limit = 3 * std::max(budget_seconds, 4 * runs[0].predicted);
        run.seconds = std::min(
            run.seconds,
            time_apart(input, run.algorithm, is_search_ ? std::min(limit, 2 * runs[0].seconds + 0.01) : limit));
      }
    }
  }

  std::vector<std::string> words_;
  bool is_search_;
  Tally choices_;
  Tally chosen_{2};
  Tally others_{2};
};

void run(std::vector<std::string> words) {
  const bool is_search = !words.empty() && words[0] == "--search";
  std::vector<PlannerCase> cases = fixed_cases();
  if (is_search) {
    const auto is_number = [](const std::string& word) {
      return !word.empty() && word.size() < 10 && word.find_first_not_of("0123456789") == std::string::npos;
    };
    if (words.size() < 3 || !is_number(words[1]) || !is_number(words[2]))
      throw InputError("--search takes a seed and a number of jobs");
    std::mt19937_64 random(std::stoull(words[1]));
    cases.resize(std::stoull(words[2]));
    for (PlannerCase& job : cases) job = draw_case(random);
    words.erase(words.begin(), words.begin() + 3);
  }
  std::cout << PlannerCase::header << ",algorithm,chosen,predicted_seconds,seconds,predicted_to_measured,auto_to_best"
            << std::endl;
  Benchmark benchmark(std::move(words), is_search);
  for (const PlannerCase& job : cases) benchmark.measure(job);
  benchmark.summarise();
}

}  // namespace
}  // namespace mpeval::bench

int main(int argc, char** argv) {
  mpeval::cli::set_up_process();
  std::cout.precision(3);
  std::cerr.precision(3);
  return mpeval::bench::exit_code("mpeval-planner", [&] { mpeval::bench::run({argv + 1, argv + argc}); });
}
