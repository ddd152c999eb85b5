#pragma once

#include <filesystem>
#include <limits>

#include "bench/harness/process.hpp"
#include "bench/speed/jobs.hpp"

namespace mpeval::bench {

/// The `mpeval` command on one job, from files in a temporary folder to a .npy file there.
class CommandRuns {
 public:
  /// Writes the files, and makes a first run that the command verifies on a sample.
  CommandRuns(const std::filesystem::path& command, const Job& job);

  /// Runs the command once more. Its time counts from the start of the process to its end.
  void run();
  double least_seconds() const { return least_seconds_; }
  std::uint64_t peak_bytes() const { return peak_bytes_; }
  /// The size of the input and the output.
  std::uintmax_t file_bytes() const;
  /// What the command chose.
  const std::string& algorithm() const { return algorithm_; }
  std::vector<std::uint64_t> values() const;

 private:
  TemporaryFolder folder_;
  Job job_;
  std::vector<std::string> arguments_;
  std::string algorithm_;
  double least_seconds_ = std::numeric_limits<double>::infinity();
  std::uint64_t peak_bytes_ = 0;
};

}  // namespace mpeval::bench
