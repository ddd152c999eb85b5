#include "bench/speed/command_runs.hpp"

#include <fstream>
#include <nlohmann/json.hpp>

namespace mpeval::bench {
namespace {

namespace fs = std::filesystem;

Ending run_command(std::vector<std::string> words, const fs::path& folder, const std::string& isa) {
  if (!isa.empty()) words.insert(words.begin(), {"env", "MPEVAL_ISA=" + isa});
  Ending ending = run_process(words, folder, folder / "log");
  if (ending.code != 0) throw std::runtime_error(words[0] + " failed: " + ending.last_line);
  return ending;
}

void write_nodes(const Job& job, const fs::path& file) {
  std::ofstream out(file);
  for (const auto& axis : job.nodes()) {
    for (const std::uint64_t node : axis) out << node << ' ';
    out << '\n';
  }
}

}  // namespace

CommandRuns::CommandRuns(const fs::path& command, const Job& job) : job_(job) {
  job.polynomial().save(folder_.path() / "f.npy");
  if (job.is_grid()) {
    write_nodes(job, folder_.path() / "nodes.txt");
    arguments_ = {fs::absolute(command), "grid", "f.npy", "--nodes", "nodes.txt"};
  } else {
    job.first_points(job.points).save(folder_.path() / "points.npy");
    arguments_ = {fs::absolute(command), "eval", "f.npy", "points.npy"};
  }
  arguments_.insert(arguments_.end(),
                    {"--ring", job.prime, "--threads", std::to_string(job.threads), "-o", "values.npy"});
  std::vector<std::string> verified = arguments_;
  verified.insert(verified.end(), {"--verify", "--stats"});
  algorithm_ = nlohmann::json::parse(run_command(verified, folder_.path(), job.isa).last_line).at("algorithm");
}

void CommandRuns::run() {
  fs::remove(folder_.path() / "values.npy");
  const Ending ending = run_command(arguments_, folder_.path(), job_.isa);
  least_seconds_ = std::min(least_seconds_, ending.wall_seconds);
  peak_bytes_ = std::max(peak_bytes_, ending.peak_bytes);
}

std::uintmax_t CommandRuns::file_bytes() const {
  std::uintmax_t bytes = 0;
  for (const auto& entry : fs::directory_iterator(folder_.path())) bytes += entry.file_size();
  return bytes;
}

std::vector<std::uint64_t> CommandRuns::values() const {
  return Values::read(Ring::parse(job_.prime), folder_.path() / "values.npy").to_array();
}

}  // namespace mpeval::bench
