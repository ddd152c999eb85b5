#include "bench/harness/record.hpp"

#include <algorithm>
#include <fstream>
#include <ostream>

#include "bench/harness/csv.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bench {
namespace {

void write_whole(const std::filesystem::path& path, const std::string& text) {
  const std::filesystem::path partial = path.string() + ".partial";
  std::ofstream file(partial);
  file << text;
  file.close();
  std::error_code error;
  if (file) std::filesystem::rename(partial, path, error);
  if (!file || error) {
    std::filesystem::remove(partial, error);
    throw SystemError("cannot write " + path.string());
  }
}

void report(const Measurement& measurement, std::ostream& progress) {
  progress << "  " << measurement.contender.algorithm.name << ": ";
  if (measurement.status == Measurement::Status::measured) {
    progress << 1e6 * measurement.evaluate.timing.median / measurement.points << " us a point at " << measurement.points
             << " points\n";
  } else if (measurement.status == Measurement::Status::refused) {
    progress << "skipped, " << measurement.note << '\n';
  } else {
    progress << "skipped, over budget\n";
  }
}

std::vector<Contender> with_planned(std::vector<Contender> contenders, const Workload& workload,
                                    const Settings& settings) {
  const Algorithm* planned = planned_algorithm(workload, settings);
  const auto is_planned = [&](const Contender& entry) { return entry.algorithm.name == planned->name; };
  if (planned != nullptr && std::ranges::none_of(contenders, is_planned)) contenders.push_back({"mpeval", *planned});
  return contenders;
}

}  // namespace

void record_sweep(const Sweep& sweep, const std::vector<Contender>& contenders, const Conditions& conditions,
                  const std::string& provenance, const std::filesystem::path& folder, std::ostream& progress,
                  Journal* journal) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw SystemError("cannot create " + folder.string() + ": " + error.message());

  std::string table = csv_header();
  for (size_t i = 0; i < sweep.workloads.size(); ++i) {
    const Workload& workload = sweep.workloads[i];
    std::optional<Polynomials> polynomials;
    for (const Contender& contender : with_planned(contenders, workload, conditions.settings)) {
      const std::string key = sweep.name + " " + std::to_string(i) + " " + std::string(contender.algorithm.name);
      if (const auto earlier = journal != nullptr ? journal->find(key) : std::nullopt) {
        table += *earlier;
        continue;
      }
      if (!polynomials) {
        progress << sweep.name << ": " << workload.support.size() << " terms over " << workload.ring << '\n';
        polynomials = random_polynomials(workload.shape(), conditions.seed);
      }
      const Measurement measurement = measure(contender, workload, *polynomials, conditions);
      const std::string rows = csv_rows(sweep.name, workload, conditions.settings, measurement);
      if (journal != nullptr) journal->add(key, rows);
      report(measurement, progress);
      table += rows;
    }
  }
  // A stop between the two files must not leave new rows beside an old account of them.
  std::filesystem::remove(folder / (sweep.name + ".json"), error);
  write_whole(folder / (sweep.name + ".csv"), table);
  write_whole(folder / (sweep.name + ".json"), provenance);
}

}  // namespace mpeval::bench
