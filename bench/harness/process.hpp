#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <string>
#include <vector>

namespace mpeval::bench {

/// A new folder among the temporary files, removed with all that is in it.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// How a program ended, and what it took from its start to its end.
struct Ending {
  /// 128 more than a signal's number, if one ended it.
  int code = 0;
  /// That signal, or 0.
  int signal = 0;
  bool passed_limit = false;
  double wall_seconds = 0;
  double processor_seconds = 0;
  std::uint64_t peak_bytes = 0;
  /// The last line that it printed.
  std::string last_line;
};

/// Empty if the program is an executable file: on the PATH, or from `folder` if its name has a slash.
std::string why_not_runnable(const std::string& program, const std::filesystem::path& folder);

/// Runs a program in `folder`, without input and with its output in the file `log`. It is killed at the limit, and
/// whatever it has started is killed at its end. Throws SystemError if it cannot start, or if this process is told to
/// stop meanwhile.
Ending run_process(std::vector<std::string> words, const std::filesystem::path& folder,
                   const std::filesystem::path& log, double limit_seconds = std::numeric_limits<double>::infinity());

}  // namespace mpeval::bench
