#include "bench/harness/timing.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace mpeval::bench {
namespace {

class Collector final : public benchmark::BenchmarkReporter {
 public:
  explicit Collector(Clock clock) : clock_(clock) {}

  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      const double total = clock_ == Clock::wall ? run.real_accumulated_time : run.cpu_accumulated_time;
      if (run.run_type == Run::RT_Iteration) seconds.push_back(total / run.iterations);
    }
  }

  std::vector<double> seconds;

 private:
  Clock clock_;
};

Timing run(const std::function<void()>& call, benchmark::IterationCount iterations, int repetitions, Clock clock) {
  const auto loop = [&](benchmark::State& state) {
    while (state.KeepRunning()) call();
  };
  benchmark::ClearRegisteredBenchmarks();
  benchmark::RegisterBenchmark("call", loop)->Iterations(iterations)->Repetitions(repetitions)->UseRealTime();
  Collector collector(clock);
  benchmark::RunSpecifiedBenchmarks(&collector, "call");
  return timing_of(collector.seconds);
}

}  // namespace

Timing timing_of(std::vector<double> seconds) {
  std::ranges::sort(seconds);
  return {(seconds.at(seconds.size() / 2) + seconds.at((seconds.size() - 1) / 2)) / 2, seconds[0], seconds.size()};
}

Timing time_calls(const std::function<void()>& call, double target_seconds, Clock clock) {
  // Cold caches, or losing the core once, can take 50 ms. A virtual machine's first touch of 100 MB can take 0.2 s,
  // which a time that is scaled up from fewer points would multiply. A longer budget has room to leave that out too.
  const double longest_accident = std::max(0.05, 5 * target_seconds);
  Timing first = run(call, 1, 1, clock);
  if (first.median > target_seconds && first.median < longest_accident) first = run(call, 1, 1, clock);
  if (first.median > target_seconds) return first;

  // A repetition need only be long against the clock's resolution and a scheduler's tick.
  const double repetition_seconds = std::min(0.01, target_seconds / 30);
  const double iterations = std::ceil(repetition_seconds / std::max(first.median, 1e-7));
  return run(call, static_cast<benchmark::IterationCount>(iterations), 3, clock);
}

}  // namespace mpeval::bench
