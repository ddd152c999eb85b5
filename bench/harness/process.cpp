#include "bench/harness/process.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstring>
#include <fstream>
#include <future>
#include <sstream>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "mpeval/errors.hpp"

namespace mpeval::bench {
namespace {

namespace fs = std::filesystem;
using Seconds = std::chrono::duration<double>;

std::atomic<pid_t> running_group = 0;
std::atomic<bool> was_stopped = false;

/// A child has a process group of its own, which the terminal's signals do not reach. This ends it for them.
class StopForwarding {
 public:
  StopForwarding() {
    was_stopped = false;
    for (size_t i = 0; i < signals.size(); ++i) {
      before_[i] = std::signal(signals[i], on_signal);
      if (before_[i] == SIG_IGN) std::signal(signals[i], SIG_IGN);
    }
  }
  StopForwarding(const StopForwarding&) = delete;
  StopForwarding& operator=(const StopForwarding&) = delete;
  ~StopForwarding() {
    for (size_t i = 0; i < signals.size(); ++i) std::signal(signals[i], before_[i]);
  }

 private:
  static void on_signal(int /*signal*/) {
    was_stopped = true;
    if (const pid_t group = running_group; group > 0) kill(-group, SIGKILL);
  }

  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP};
  std::array<void (*)(int), signals.size()> before_{};
};

pid_t start(std::vector<std::string>& words, const fs::path& folder, const fs::path& log) {
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  const pid_t child = fork();
  if (child < 0) throw SystemError("cannot start " + words[0] + ": " + std::strerror(errno));
  // Both sides make the group, since either may come first.
  setpgid(child, child);
  if (child > 0) return child;
  const int output = creat(log.c_str(), 0600);
  if (dup2(open("/dev/null", O_RDONLY), STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 &&
      dup2(output, STDERR_FILENO) >= 0 && chdir(folder.c_str()) == 0) {
    execvp(argv[0], argv.data());
  }
  constexpr std::string_view message = "it, or the interpreter that it names, could not be started\n";
  _exit(write(STDERR_FILENO, message.data(), message.size()) < 0 ? 126 : 127);
}

std::string last_line(const fs::path& file) {
  std::ifstream in(file);
  std::string last;
  for (std::string line; std::getline(in, line);) {
    if (!line.empty()) last = line;
  }
  return last;
}

double seconds_of(const timeval& time) { return time.tv_sec + 1e-6 * time.tv_usec; }

bool is_executable(const fs::path& file) {
  std::error_code error;
  return fs::is_regular_file(file, error) && access(file.c_str(), X_OK) == 0;
}

}  // namespace

TemporaryFolder::TemporaryFolder() {
  std::string name = fs::absolute(fs::temp_directory_path()) / "mpeval-bench-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw SystemError("cannot create " + name + ": " + std::strerror(errno));
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string why_not_runnable(const std::string& program, const fs::path& folder) {
  if (program.find('/') != std::string::npos) {
    const fs::path file = (folder / program).lexically_normal();
    if (is_executable(folder / program)) return "";
    std::error_code error;
    return fs::exists(file, error) ? file.string() + " is not executable" : "there is no program " + file.string();
  }
  const char* variable = std::getenv("PATH");
  std::istringstream path(variable != nullptr ? variable : "/bin:/usr/bin");
  for (std::string place; std::getline(path, place, ':');) {
    if (is_executable(folder / place / program)) return "";
  }
  return "there is no program '" + program + "' on the PATH" +
         (is_executable(folder / program) ? "; write ./" + program : "");
}

Ending run_process(std::vector<std::string> words, const fs::path& folder, const fs::path& log, double limit_seconds) {
#ifdef __GLIBC__
  // A child's peak is never below its parent's size at the fork.
  malloc_trim(0);
#endif
  const StopForwarding forwarding;
  const auto started = std::chrono::steady_clock::now();
  const pid_t child = running_group = start(words, folder, log);
  // The child is not reaped here, so its number cannot pass to another process before the kill.
  auto ended = std::async(std::launch::async, [child] {
    siginfo_t state{};
    while (waitid(P_PID, child, &state, WEXITED | WNOWAIT) < 0 && errno == EINTR) continue;
    return std::chrono::steady_clock::now();
  });
  constexpr double longest_wait = 1e8;
  Ending ending;
  ending.passed_limit =
      was_stopped || ended.wait_for(Seconds(std::min(limit_seconds, longest_wait))) == std::future_status::timeout;
  kill(-child, SIGKILL);
  ending.wall_seconds = Seconds(ended.get() - started).count();
  running_group = 0;

  int status = 0;
  rusage usage{};
  if (wait4(child, &status, 0, &usage) < 0)
    throw SystemError("cannot wait for " + words[0] + ": " + std::strerror(errno));
  if (was_stopped) throw SystemError("stopped by a signal");
  ending.signal = WIFEXITED(status) ? 0 : WTERMSIG(status);
  ending.code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + ending.signal;
  ending.processor_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
  ending.peak_bytes = static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
  ending.last_line = last_line(log);
  return ending;
}

}  // namespace mpeval::bench
