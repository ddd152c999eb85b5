#include "system/output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <optional>
#include <ostream>
#include <string>
#include <system_error>
#include <utility>

#include "mpeval/destination.hpp"
#include "mpeval/errors.hpp"
#include "system/descriptor.hpp"
#include "system/spool.hpp"

namespace mpeval {
namespace {

namespace fs = std::filesystem;

std::string failure(const fs::path& file) {
  const std::string cause = system_cause();
  return file.string() + ": cannot write it: " + cause;
}

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

/// Fails with the cause in errno.
bool is_open_for_writing(int descriptor) {
  const int flags = fcntl(descriptor, F_GETFL);
  // A number that the caller left closed may have gone to a spool since.
  if (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY && !Spool::owns(descriptor)) return true;
  errno = EBADF;
  return false;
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
  Draft(fs::path file, const Destination& destination)
      : file_(std::move(file)), target_(destination.replaced.value_or("")) {
    if (destination.descriptor) {
      // Opening the path anew would not share the offset with other writers, and fails on a socket.
      descriptor_ = fcntl(*destination.descriptor, F_DUPFD_CLOEXEC, 0);
    } else if (is_direct()) {
      descriptor_ = open(file_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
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

  bool is_unnamed() const { return !is_direct() && temporary_.empty(); }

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
      if (done >= 0) {
        bytes.remove_prefix(done);
      } else if (errno == EAGAIN) {
        // Whoever shares the descriptor may have made it non-blocking.
        pollfd writable{.fd = descriptor_, .events = POLLOUT};
        poll(&writable, 1, -1);
      } else if (errno != EINTR) {
        throw SystemError(failure(file_));
      }
    }
  }

  void commit() {
    if (is_direct()) return;
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
      fchmod(descriptor_, old.st_mode & 0777);
      // Else a crash of the machine could lose both files. EINVAL is from a file system that cannot sync.
      if (fsync(descriptor_) != 0 && errno != EINVAL) throw SystemError(failure(file_));
    }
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
  bool is_direct() const { return target_.empty(); }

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
  const Destination destination = find_destination(file);
  const bool writable = destination.descriptor
                            ? is_open_for_writing(*destination.descriptor)
                            : access(file.c_str(), W_OK) == 0 || (errno == ENOENT && destination.replaced);
  if (!writable || (destination.replaced && access(folder_of(*destination.replaced).c_str(), W_OK | X_OK) != 0)) {
    throw InputError(failure(file));
  }
}

void write_file(const fs::path& file, const std::function<void(const Sink&)>& produce) {
  check_writable(file);
  Draft draft(file, find_destination(file));
  produce([&draft](std::string_view bytes) { draft.append(bytes); });
  draft.commit();
}

bool write_file_in_any_order(const fs::path& file, std::uint64_t size,
                             const std::function<void(const PlacedSink&)>& produce) {
  check_writable(file);
  const Destination destination = find_destination(file);
  if (!destination.replaced) return false;
  Draft draft(file, destination);
  if (!draft.is_unnamed()) return false;
  produce(draft.reserve(size));
  draft.commit();
  return true;
}

void write_part_of_file(const fs::path& file, const std::function<void(const PlacedSink&)>& produce) {
  if (const std::optional<int> own = find_destination(file).descriptor) {
    check_writable(file);
    if ((fcntl(*own, F_GETFL) & O_APPEND) != 0) {
      throw InputError(file.string() + ": it is open for appending, and rows must go to their own places");
    }
  }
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
