#include "formats/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <optional>
#include <ostream>
#include <string>
#include <system_error>

#include "formats/descriptor.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

namespace fs = std::filesystem;

std::string failure(const fs::path& file) {
  const std::string cause = system_cause();
  return file.string() + ": cannot write it: " + cause;
}

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

/// Renaming would replace a device, or cut a redirected /dev/stdout off from its file.
bool is_written_directly(const fs::path& file) {
  std::error_code ignored;
  const fs::file_status status = fs::status(file, ignored);
  return fs::exists(status) &&
         (!fs::is_regular_file(status) || folder_of(file) == "/dev" || folder_of(file) == "/dev/fd");
}

fs::path follow_links(fs::path file) {
  std::error_code ignored;
  for (int hops = 0; hops < 40 && fs::is_symlink(file, ignored); ++hops) {
    file = folder_of(file) / fs::read_symlink(file, ignored);
  }
  return file;
}

PlacedSink placed_sink(int descriptor, const fs::path& file) {
  return [descriptor, &file](std::uint64_t offset, std::string_view bytes) {
    if (!write_fully(descriptor, offset, bytes)) throw SystemError(failure(file));
  };
}

/// Delays the signals that stop a command, for this thread and while it lives.
class DelayedSignals {
 public:
  DelayedSignals() {
    sigset_t delayed;
    sigemptyset(&delayed);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&delayed, signal);
    pthread_sigmask(SIG_BLOCK, &delayed, &previous_);
  }
  DelayedSignals(const DelayedSignals&) = delete;
  DelayedSignals& operator=(const DelayedSignals&) = delete;
  ~DelayedSignals() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

 private:
  sigset_t previous_{};
};

/// A file that gets its name when it is complete. Where the system allows, it has none before, so that even SIGKILL
/// leaves nothing behind. Signals wait while it has a temporary one.
class Draft {
 public:
  explicit Draft(const fs::path& file) : file_(file), target_(follow_links(file)) {
    if (is_written_directly(file)) {
      direct_ = true;
      descriptor_ = open(file.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    } else {
#ifdef O_TMPFILE
      if (access("/proc/self/fd", X_OK) == 0) {
        descriptor_ = open(folder_of(target_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
      }
#endif
      if (descriptor_ < 0) descriptor_ = open(temporary_name(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    }
    if (descriptor_ < 0) throw SystemError(failure(file_));
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
  }

  bool is_unnamed() const { return !direct_ && temporary_.empty(); }

  /// Claims the room where the file system can, so that a full disk shows before the work is done.
  PlacedSink reserve([[maybe_unused]] std::uint64_t size) const {
#ifdef __linux__
    if (fallocate(descriptor_, 0, 0, size) != 0 && (errno == ENOSPC || errno == EFBIG || errno == EDQUOT)) {
      throw SystemError(failure(file_));
    }
#endif
    return placed_sink(descriptor_, file_);
  }

  void append(std::string_view bytes) {
    while (!bytes.empty()) {
      const ssize_t done = write(descriptor_, bytes.data(), bytes.size());
      if (done < 0 && errno != EINTR) throw SystemError(failure(file_));
      if (done > 0) bytes.remove_prefix(done);
    }
  }

  void commit() {
    if (direct_) return;
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & 0777);
    if (temporary_.empty()) {
      const std::string self = "/proc/self/fd/" + std::to_string(descriptor_);
      if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary_name(), AT_SYMLINK_FOLLOW) != 0) {
        throw SystemError(failure(file_));
      }
    }
    const int closed = close(descriptor_);
    descriptor_ = -1;
    if (closed != 0 || rename(temporary_.c_str(), target_.c_str()) != 0) throw SystemError(failure(file_));
    temporary_.clear();
  }

 private:
  const char* temporary_name() {
    static std::atomic<unsigned> serial = 0;
    delayed_.emplace();
    std::error_code ignored;
    do {
      temporary_ = folder_of(target_) / (".mpeval-" + std::to_string(getpid()) + '-' + std::to_string(serial++));
    } while (fs::exists(temporary_, ignored));
    return temporary_.c_str();
  }

  std::optional<DelayedSignals> delayed_;
  fs::path file_;
  fs::path target_;
  fs::path temporary_;
  int descriptor_ = -1;
  bool direct_ = false;
};

}  // namespace

Sink stream_sink(std::ostream& out) {
  return [&out](std::string_view bytes) {
    errno = 0;
    if (out.write(bytes.data(), std::ssize(bytes))) return;
    throw SystemError("cannot write the output" + (errno != 0 ? ": " + system_cause() : ""));
  };
}

void check_writable(const fs::path& file) {
  std::error_code ignored;
  if (file.empty()) throw InputError("the output file's name is empty");
  if (fs::is_directory(file, ignored)) throw InputError(file.string() + ": this is a folder, not a file");
  if (access(file.c_str(), W_OK) != 0 && errno != ENOENT) throw InputError(failure(file));
  if (is_written_directly(file)) return;
  if (access(folder_of(follow_links(file)).c_str(), W_OK | X_OK) != 0) throw InputError(failure(file));
}

void write_file(const fs::path& file, const std::function<void(const Sink&)>& produce) {
  check_writable(file);
  Draft draft(file);
  produce([&draft](std::string_view bytes) { draft.append(bytes); });
  draft.commit();
}

bool write_file_in_any_order(const fs::path& file, std::uint64_t size,
                             const std::function<void(const PlacedSink&)>& produce) {
  check_writable(file);
  if (is_written_directly(file)) return false;
  Draft draft(file);
  if (!draft.is_unnamed()) return false;
  produce(draft.reserve(size));
  draft.commit();
  return true;
}

void write_part_of_file(const fs::path& file, const std::function<void(const PlacedSink&)>& produce) {
  const int descriptor = open(file.c_str(), O_CREAT | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor < 0) throw SystemError(failure(file));
  try {
    produce(placed_sink(descriptor, file));
  } catch (...) {
    close(descriptor);
    throw;
  }
  if (close(descriptor) != 0) throw SystemError(failure(file));
}

}  // namespace mpeval
