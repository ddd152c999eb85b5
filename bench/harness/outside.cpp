#include "bench/harness/outside.hpp"

#include <algorithm>
#include <cstring>

#include "api/internals.hpp"
#include "bench/harness/process.hpp"

namespace mpeval::bench {
namespace {

/// As mpeval's own command does, a program declines a job with this code.
constexpr int refusal_code = 3;
/// The cells of the largest box that is written for a support that fills little of it.
constexpr std::uint64_t largest_padded_box = 1 << 26;
constexpr size_t repetitions = 3;

class OverLimit : public Error {
 public:
  using Error::Error;
};

/// The job whose time is taken for the start-up: the same in kind, and with next to no work.
Workload smallest_like(const Workload& workload) {
  constexpr size_t most_varying = 4;
  std::vector<std::uint64_t> degrees(workload.support.variables(), 0);
  std::fill_n(degrees.begin(), std::min(degrees.size(), most_varying), 1);
  return {.ring_text = workload.ring_text,
          .ring = workload.ring,
          .support = Support::box(degrees),
          .points = 2,
          .polynomials = workload.polynomials,
          .settings = workload.settings};
}

void replace_all(std::string& word, std::string_view placeholder, const std::string& value) {
  for (size_t at = 0; (at = word.find(placeholder, at)) != std::string::npos; at += value.size()) {
    word.replace(at, placeholder.size(), value);
  }
}

/// A program's files and command for one job.
class Call {
 public:
  Call(const OutsideProgram& program, Inputs& inputs, size_t points, const Conditions& conditions)
      : program_(program), inputs_(inputs), points_(points), conditions_(conditions), words_(program.command) {
    const Workload& workload = inputs.workload();
    if (!program.takes_text &&
        box_size(workload.support.degrees()) > std::max(largest_padded_box, workload.support.size())) {
      throw LimitError("the box around this support is too large for .npy; format = \"text\" lists the terms");
    }
    const std::string ending = program.takes_text ? ".txt" : ".npy";
    const auto polynomial = folder_.path() / ("polynomial" + ending);
    const auto point_file = folder_.path() / (program.takes_text ? "points.csv" : "points.npy");
    values_ = folder_.path() / ("values" + ending);
    std::vector<std::string> names(workload.support.variables());
    for (size_t v = 0; v < names.size(); ++v) names[v] = "x" + std::to_string(v + 1);
    Internals::polynomial(workload.ring, inputs.polynomials(), names).save(polynomial);
    Table copy(workload.spec(), points, names.size());
    copy.cells.copy(0, inputs.points(points).cells, 0, copy.cells.size());
    Internals::points(workload.ring, std::move(copy), names).save(point_file);

    const std::array<std::string, placeholders.size()> values{polynomial,
                                                              point_file,
                                                              values_,
                                                              workload.ring_text,
                                                              characteristic_text(workload.spec()),
                                                              std::to_string(workload.settings.threads),
                                                              std::to_string(workload.settings.depth.value_or(0))};
    for (std::string& word : words_) {
      for (size_t i = 0; i < values.size(); ++i) replace_all(word, placeholders[i], values[i]);
    }
  }

  /// Returns the seconds of one run, whose values are checked unless `may_refuse` and it does.
  double run(double limit_seconds, bool may_refuse = false) {
    std::filesystem::remove(values_);
    const Ending ending = run_process(words_, program_.folder, folder_.path() / "log", limit_seconds);
    if (ending.passed_limit) throw OverLimit("stopped at the limit");
    if (ending.code == refusal_code && !may_refuse) throw LimitError(ending.last_line);
    if (ending.code != 0 && ending.code != refusal_code) {
      const std::string signal = ending.signal != 0 ? std::string(" (") + strsignal(ending.signal) + ")" : "";
      throw SystemError(subject() + " ended with code " + std::to_string(ending.code) + signal +
                        (ending.last_line.empty() ? "" : ": " + ending.last_line));
    }
    if (ending.code == 0) verified_ = inputs_.verify(Internals::core(read_values()), program_.name);
    return conditions_.clock == Clock::wall ? ending.wall_seconds : ending.processor_seconds;
  }

  size_t verified() const { return verified_; }

 private:
  std::string subject() const {
    return program_.name + " on " + std::to_string(inputs_.workload().support.size()) + " terms at " +
           std::to_string(points_) + " points";
  }

  Values read_values() const {
    const Workload& workload = inputs_.workload();
    if (!std::filesystem::exists(values_)) throw VerificationError(subject() + " wrote nothing to {values}");
    try {
      Values values = Values::read(workload.ring, values_, {.first_row = FirstRow::point});
      if (values.rows() == points_ && values.columns() == workload.polynomials) return values;
      throw InputError("they have " + std::to_string(values.rows()) + " rows and " + std::to_string(values.columns()) +
                       " columns, and should have a row per point and a column per polynomial");
    } catch (const Error& error) {
      throw VerificationError(subject() + " wrote values that do not serve: " + error.what());
    }
  }

  const OutsideProgram& program_;
  Inputs& inputs_;
  size_t points_;
  const Conditions& conditions_;
  TemporaryFolder folder_;
  std::filesystem::path values_;
  std::vector<std::string> words_;
  size_t verified_ = 0;
};

/// Sets the times net of the start-up, from runs of the job and of the smallest one in turn.
void time_net(Measurement& result, Call& job, Call& startup, double limit, double target) {
  const double startup_limit = std::max(limit, 60.0);
  std::vector<double> whole, bare{startup.run(startup_limit, true)};
  while (whole.size() < repetitions && (whole.empty() || whole[0] - bare[0] <= 5 * target)) {
    whole.push_back(job.run(bare[0] + limit));
    bare.push_back(startup.run(startup_limit, true));
  }
  const Timing with = timing_of(whole), without = timing_of(bare);
  // A few runs can agree by luck, so the noise is taken to be some part of the start-up at least.
  const double noise = std::max({std::ranges::max(bare) - without.least, 0.05 * without.median, 1e-6});
  const double net = with.median - without.median;
  const double median = std::max(net, noise);
  result.evaluate.timing = {median, std::clamp(with.least - without.median, noise, median), with.repetitions};
  result.startup_seconds = without.median;
  result.verified = job.verified();
  result.note = net <= noise ? "within_startup_noise=1" : "";
}

}  // namespace

Measurement measure_outside(const Contender& contender, Inputs& inputs, std::optional<size_t> points,
                            const Conditions& conditions) {
  const OutsideProgram& program = contender.program.value();
  const Workload& workload = inputs.workload();
  // A job that the first round took should not be lost to the noise in a later one.
  const double limit = conditions.budget.counting_limit_seconds() * (points ? 3 : 1);
  Measurement result{.points = points.value_or(workload.points)};
  try {
    const Workload smallest = smallest_like(workload);
    Inputs few(smallest, inputs.seed());
    Call startup(program, few, smallest.points, conditions);
    // The first run may load the program from the disk.
    startup.run(std::max(limit, 60.0), true);
    const bool is_cut = !points && !contender.takes_all_points;
    if (is_cut) result.points = 1;
    while (true) {
      if (inputs.bytes(result.points) > memory_limit) throw OverLimit("the inputs pass the memory limit");
      Call job(program, inputs, result.points, conditions);
      time_net(result, job, startup, limit, conditions.budget.target_seconds);
      // Reading the polynomial is part of the time, and many points make that part small.
      const double enough = std::max(5 * conditions.budget.target_seconds, *result.startup_seconds);
      if (!is_cut || result.points == workload.points || result.evaluate.timing.median > enough) return result;
      result.points = std::min(8 * result.points, workload.points);
    }
  } catch (const OverLimit& error) {
    return {.status = Measurement::Status::over_budget, .points = result.points, .note = error.what()};
  } catch (const LimitError& error) {
    return {.status = Measurement::Status::refused, .points = result.points, .note = error.what()};
  }
}

}  // namespace mpeval::bench
