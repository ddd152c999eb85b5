#include "bench/speed/command_runs.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <fstream>
#include <nlohmann/json.hpp>
#include <system_error>

namespace mpeval::bench {
namespace {

namespace fs = std::filesystem;

struct Usage {
  double seconds;
  std::uint64_t peak_bytes;
};

std::string last_line(const fs::path& file) {
  std::ifstream in(file);
  std::string last;
  for (std::string line; std::getline(in, line);) last = line;
  return last;
}

/// Standard error goes to the file "log" in the folder.
Usage run_process(std::vector<std::string> words, const fs::path& folder, const std::string& isa) {
  if (!isa.empty()) words.insert(words.begin(), {"env", "MPEVAL_ISA=" + isa});
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  // A child's peak is never below its parent's size at the fork.
  malloc_trim(0);
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    if (chdir(folder.c_str()) == 0 && dup2(creat("log", 0600), STDERR_FILENO) >= 0) execvp(argv[0], argv.data());
    _exit(127);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0)
    throw std::system_error(errno, std::generic_category(), argv[0]);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  if (status != 0)
    throw std::runtime_error(words[0] + " failed, or could not be started. " + last_line(folder / "log"));
  return {elapsed.count(), static_cast<std::uint64_t>(usage.ru_maxrss) * 1024};
}

void write_nodes(const Job& job, const fs::path& file) {
  std::ofstream out(file);
  for (const auto& axis : job.nodes()) {
    for (const std::uint64_t node : axis) out << node << ' ';
    out << '\n';
  }
}

}  // namespace

CommandRuns::Folder::Folder() {
  std::string name = fs::temp_directory_path() / "mpeval-speed-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), name);
  path = name;
}

CommandRuns::Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path, ignored);
}

CommandRuns::CommandRuns(const fs::path& command, const Job& job) : job_(job) {
  job.polynomial().save(folder_.path / "f.npy");
  if (job.is_grid()) {
    write_nodes(job, folder_.path / "nodes.txt");
    arguments_ = {fs::absolute(command), "grid", "f.npy", "--nodes", "nodes.txt"};
  } else {
    job.first_points(job.points).save(folder_.path / "points.npy");
    arguments_ = {fs::absolute(command), "eval", "f.npy", "points.npy"};
  }
  arguments_.insert(arguments_.end(),
                    {"--ring", job.prime, "--threads", std::to_string(job.threads), "-o", "values.npy"});
  std::vector<std::string> verified = arguments_;
  verified.insert(verified.end(), {"--verify", "--stats"});
  run_process(verified, folder_.path, job.isa);
  algorithm_ = nlohmann::json::parse(last_line(folder_.path / "log")).at("algorithm");
}

void CommandRuns::run() {
  fs::remove(folder_.path / "values.npy");
  const Usage usage = run_process(arguments_, folder_.path, job_.isa);
  least_seconds_ = std::min(least_seconds_, usage.seconds);
  peak_bytes_ = std::max(peak_bytes_, usage.peak_bytes);
}

std::uintmax_t CommandRuns::file_bytes() const {
  std::uintmax_t bytes = 0;
  for (const auto& entry : fs::directory_iterator(folder_.path)) bytes += entry.file_size();
  return bytes;
}

std::vector<std::uint64_t> CommandRuns::values() const {
  return Values::read(Ring::parse(job_.prime), folder_.path / "values.npy").to_array();
}

}  // namespace mpeval::bench
