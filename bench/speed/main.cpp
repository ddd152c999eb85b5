// Times the mpeval command as a whole process, beside FLINT's best recipe. Prints CSV.
#include <algorithm>
#include <deque>
#include <iostream>
#include <set>

#include "bench/harness/program.hpp"
#include "bench/speed/best_peer.hpp"
#include "bench/speed/command_runs.hpp"

namespace mpeval::bench {
namespace {

constexpr const char* usage = "usage: mpeval-speed PATH/TO/mpeval [--variations] [--tiny] [WORKLOAD ...]";
constexpr const char* header =
    "workload,variation,prime,variables,side,points,threads,algorithm,microseconds_per_point,against_plain,peak_bytes,"
    "file_bytes,peer,peer_version,peer_microseconds_per_point,ratio";

double seconds_per_point(const CommandRuns& runs, const Job& job) {
  return runs.least_seconds() / static_cast<double>(job.values());
}

void print_row(const std::string& workload, const Variation& variation, const CommandRuns& runs, double plain,
               const std::optional<PeerTime>& peer) {
  const Job& job = variation.job;
  const double ours = seconds_per_point(runs, job);
  std::cout << workload << ',' << variation.name << ',' << job.prime << ',' << job.variables << ',' << job.side << ','
            << job.values() << ',' << job.threads << ',' << runs.algorithm() << ',' << 1e6 * ours << ',' << ours / plain
            << ',' << runs.peak_bytes() << ',' << runs.file_bytes() << ',';
  if (peer) {
    std::cout << peer->recipe << ',' << peer->version << ',' << 1e6 * peer->seconds_per_point << ','
              << peer->seconds_per_point / ours;
  } else {
    std::cout << ",,,";
  }
  std::cout << std::endl;
}

void measure(const std::filesystem::path& command, const JobFamily& family, bool with_variations) {
  std::vector<Variation> variations = with_variations ? family.variations() : std::vector<Variation>{};
  variations.insert(variations.begin(), {"plain", family.job});
  std::deque<CommandRuns> runs;
  for (const Variation& variation : variations) runs.emplace_back(command, variation.job);
  // The variations take turns, so that a slow spell of the machine does not fall on one alone.
  for (int round = 0; round < 5; ++round) {
    for (CommandRuns& one : runs) {
      if (round < 2 || one.least_seconds() < 3) one.run();
    }
  }
  const std::optional<PeerTime> peer = best_peer(family, runs[0].values());
  for (size_t i = 0; i < runs.size(); ++i) {
    const bool is_peers_job = i == 0 || !variations[i].job.isa.empty();
    print_row(family.name, variations[i], runs[i], seconds_per_point(runs[0], family.job),
              is_peers_job ? peer : std::nullopt);
  }
}

void run(const std::vector<std::string>& arguments) {
  if (arguments.empty() || arguments[0].starts_with('-')) throw InputError(usage);
  std::set<std::string> asked(arguments.begin() + 1, arguments.end());
  const bool with_variations = asked.erase("--variations") > 0;
  std::vector<JobFamily> families = job_families(asked.erase("--tiny") > 0);
  if (!asked.empty()) std::erase_if(families, [&](const JobFamily& family) { return asked.erase(family.name) == 0; });
  if (!asked.empty()) throw InputError("there is no workload or option '" + *asked.begin() + "'\n" + usage);
  std::cout.precision(4);
  std::cout << header << '\n';
  for (const JobFamily& family : families) measure(arguments[0], family, with_variations);
}

}  // namespace
}  // namespace mpeval::bench

int main(int argc, char** argv) {
  return mpeval::bench::exit_code("mpeval-speed", [&] { mpeval::bench::run({argv + 1, argv + argc}); });
}
