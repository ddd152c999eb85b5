#include "bench/harness/record.hpp"

#include <algorithm>
#include <fstream>
#include <numeric>
#include <random>
#include <sstream>

#include "bench/harness/csv.hpp"
#include "bench/harness/measure.hpp"
#include "bench/harness/outside.hpp"
#include "bench/harness/provenance.hpp"
#include "mpeval/errors.hpp"
#include "system/output.hpp"

namespace mpeval::bench {
namespace {

namespace fs = std::filesystem;
using Status = Measurement::Status;

/// One contender on one workload, through the rounds.
struct Series {
  Contender contender;
  bool is_planned = false;
  /// For an outside program, its latest measurement, and empty before the first.
  std::optional<Measurement> scheduled;
  bool was_counted = false;
  std::optional<Counts> counts;
  std::string rows;

  bool is_skipped() const { return scheduled && scheduled->status != Status::measured; }
};

void report(const Contender& contender, const Measurement& measurement, std::ostream& progress) {
  progress << "  " << contender.name() << ": ";
  if (measurement.status == Status::measured) {
    progress << 1e6 * measurement.evaluate.timing.median / measurement.points << " us a point at " << measurement.points
             << " points";
    if (measurement.startup_seconds) progress << ", after " << *measurement.startup_seconds << " s to start";
  } else if (measurement.status == Status::refused) {
    progress << "skipped, " << measurement.note;
  } else {
    progress << "skipped, over budget";
  }
  progress << '\n';
}

class Recorder {
 public:
  Recorder(const Sweep& sweep, const Conditions& conditions, std::ostream& progress, Journal* journal)
      : sweep_(sweep),
        conditions_(conditions),
        progress_(progress),
        journal_(journal),
        series_(sweep.workloads.size()) {}

  /// Each seed has a round through all the workloads, and after the first in an order of its own. So a slow spell of
  /// the machine shows as noise between the seeds, and not as a slope.
  std::string measure_all() {
    std::vector<size_t> order(series_.size());
    std::iota(order.begin(), order.end(), 0);
    for (std::uint64_t round = 0; round < sweep_.seeds; ++round) {
      if (round > 0) {
        progress_ << sweep_.name << ": round " << round + 1 << " of " << sweep_.seeds << '\n';
        std::shuffle(order.begin(), order.end(), std::mt19937_64(conditions_.seed + round));
      }
      for (const size_t job : order) measure_job(job, round);
    }
    std::string table = csv_header();
    for (const std::vector<Series>& of_job : series_) {
      for (const Series& series : of_job) table += series.rows;
    }
    return table;
  }

 private:
  std::vector<Series> enter(Inputs& inputs) const {
    std::vector<Contender> contenders = sweep_.contenders;
    const Algorithm* planned = planned_algorithm(inputs, conditions_);
    const auto is_planned = [&](const Contender& entry) { return planned != nullptr && entry.name() == planned->name; };
    if (sweep_.adds_planned && planned != nullptr) {
      if (std::ranges::none_of(contenders, is_planned)) contenders.push_back({"mpeval", *planned});
      std::ranges::find_if(contenders, is_planned)->takes_all_points |= sweep_.planned_takes_all_points;
    }
    std::vector<Series> entered;
    for (const Contender& contender : contenders) {
      Series& series = entered.emplace_back(Series{contender, is_planned(contender)});
      if (!contender.program) series.scheduled = schedule(contender, inputs, conditions_);
    }
    return entered;
  }

  void measure_job(size_t job, std::uint64_t round) {
    const Workload& workload = sweep_.workloads[job];
    Inputs inputs(workload, conditions_.seed + round);
    if (round == 0) {
      progress_ << sweep_.name << ": " << (workload.swept.empty() ? workload.ring_text : workload.swept) << '\n';
      series_[job] = enter(inputs);
    }
    for (Series& series : series_[job]) {
      if (round > 0 && series.is_skipped()) continue;
      // The journal cannot tell whether an outside program has changed.
      Journal* const journal = series.contender.program ? nullptr : journal_;
      const std::string key = sweep_.name + " " + digest(sweep_.text) + " " + std::to_string(job) + " " +
                              std::string(series.contender.name()) + " " + std::to_string(round);
      if (const auto earlier = journal != nullptr ? journal->find(key) : std::nullopt) {
        series.rows += *earlier;
        continue;
      }
      const Measurement measurement =
          series.contender.program ? run_outside(series, inputs) : run_inside(series, inputs);
      const std::string rows = csv_rows(
          {sweep_.name, inputs, series.contender, series.is_planned, conditions_.isa, measurement, series.counts});
      if (journal != nullptr) journal->add(key, rows);
      if (round == 0) report(series.contender, measurement, progress_);
      series.rows += rows;
    }
  }

  Measurement run_inside(Series& series, Inputs& inputs) const {
    Measurement measurement = measure(series.scheduled.value(), series.contender, inputs, conditions_);
    if (measurement.status != Status::measured) {
      series.scheduled = measurement;
    } else if (!std::exchange(series.was_counted, true)) {
      // A resumed run may first get here in a later round.
      Inputs first(inputs.workload(), conditions_.seed);
      series.counts =
          count(series.contender, inputs.seed() == first.seed() ? inputs : first, measurement.points, conditions_);
    }
    return measurement;
  }

  Measurement run_outside(Series& series, Inputs& inputs) {
    const Workload& workload = inputs.workload();
    if (workload.task != Task::evaluation) {
      series.scheduled = {.status = Status::refused, .points = workload.points, .note = "it only evaluates"};
    } else if (series.scheduled) {
      series.scheduled = measure_outside(series.contender, inputs, series.scheduled->points, conditions_);
    } else if (was_stopped_on_less(series.contender, workload)) {
      series.scheduled = {
          .status = Status::over_budget, .points = workload.points, .note = "a smaller job passed the limit"};
    } else {
      series.scheduled = measure_outside(series.contender, inputs, std::nullopt, conditions_);
    }
    return *series.scheduled;
  }

  /// Each such job would cost the whole limit again.
  bool was_stopped_on_less(const Contender& program, const Workload& workload) const {
    for (size_t job = 0; job < series_.size(); ++job) {
      const Workload& other = sweep_.workloads[job];
      const bool is_alike = other.ring == workload.ring && other.layout == workload.layout &&
                            other.support_kind == workload.support_kind &&
                            other.settings.depth == workload.settings.depth &&
                            other.settings.threads == workload.settings.threads;
      const bool is_less = other.support.size() <= workload.support.size() && other.points <= workload.points &&
                           other.polynomials <= workload.polynomials;
      const auto was_stopped = [&](const Series& series) {
        return series.contender.name() == program.name() && series.scheduled &&
               series.scheduled->status == Status::over_budget;
      };
      if (is_alike && is_less && std::ranges::any_of(series_[job], was_stopped)) return true;
    }
    return false;
  }

  const Sweep& sweep_;
  const Conditions& conditions_;
  std::ostream& progress_;
  Journal* journal_;
  std::vector<std::vector<Series>> series_;
};

std::string read_text(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

void write_text(const fs::path& file, const std::string& text) {
  write_file(file, [&](const Sink& sink) { sink(text); });
}

bool is_own_file(const Sweep& sweep, const fs::path& stored) {
  std::error_code missing;
  return !sweep.file.empty() && fs::equivalent(sweep.file, stored, missing);
}

}  // namespace

std::string copy_digest(const Sweep& sweep, const fs::path& folder) {
  return is_own_file(sweep, folder / (sweep.name + ".toml")) ? "" : digest(sweep.text);
}

void check_nothing_is_lost(const Sweep& sweep, const fs::path& folder) {
  const fs::path stored = folder / (sweep.name + ".toml");
  std::error_code missing;
  // Every format of these two files has had these words.
  for (const auto& [ending, word] : {std::pair{".csv", "workload_points"}, std::pair{".json", "\"compiler\""}}) {
    const fs::path path = folder / (sweep.name + ending);
    if (const std::string text = read_text(path); !text.empty() && text.find(word) == std::string::npos) {
      throw InputError("the sweep '" + sweep.name + "' would replace " + path.string() + ", which no sweep wrote");
    }
  }
  if (!fs::exists(stored, missing) || is_own_file(sweep, stored)) return;
  const std::string text = read_text(stored), account = read_text(folder / (sweep.name + ".json"));
  if (text == sweep.text || account.find('"' + digest(text) + '"') != std::string::npos) return;
  throw InputError(
      "the sweep '" + sweep.name + "' would replace " + stored.string() +
      ", which was written or edited by hand. Give that file as the sweep, move it, or take another folder");
}

void record_sweep(const Sweep& sweep, const Conditions& conditions, const std::string& provenance,
                  const fs::path& folder, std::ostream& progress, Journal* journal) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw SystemError("cannot create " + folder.string() + ": " + error.message());

  const std::string table = Recorder(sweep, conditions, progress, journal).measure_all();
  // A stop between the files must not leave new rows beside an old account of them.
  const fs::path stored = folder / (sweep.name + ".toml"), account = folder / (sweep.name + ".json");
  const bool is_copy = !is_own_file(sweep, stored);
  fs::remove(account, error);
  if (is_copy) fs::remove(stored, error);
  write_text(folder / (sweep.name + ".csv"), table);
  if (is_copy) write_text(stored, sweep.text);
  write_text(account, provenance);
}

}  // namespace mpeval::bench
