#include "bench/record.hpp"

#include <fstream>
#include <ostream>

#include "bench/csv.hpp"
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

}  // namespace

void record_sweep(const Sweep& sweep, const std::vector<Contender>& contenders, const Conditions& conditions,
                  const std::string& provenance, const std::filesystem::path& folder, std::ostream& progress) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw SystemError("cannot create " + folder.string() + ": " + error.message());

  std::string table = csv_header();
  for (const Workload& workload : sweep.workloads) {
    progress << sweep.name << ": " << workload.support.size() << " terms over " << workload.ring << '\n';
    const Polynomials polynomials = random_polynomials(workload.shape(), conditions.seed);
    for (const Contender& contender : contenders) {
      const Measurement measurement = measure(contender, workload, polynomials, conditions);
      report(measurement, progress);
      table += csv_rows(sweep.name, workload, conditions.settings, measurement);
    }
  }
  write_whole(folder / (sweep.name + ".csv"), table);
  write_whole(folder / (sweep.name + ".json"), provenance);
}

}  // namespace mpeval::bench
