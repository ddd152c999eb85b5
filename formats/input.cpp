#include "formats/input.hpp"

#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "core/cancellable_lock.hpp"
#include "mpeval/errors.hpp"
#include "system/descriptor.hpp"

namespace mpeval {

void Input::Close::operator()(std::FILE* file) const {
  if (file != stdin) std::fclose(file);
}

Input Input::open(const std::filesystem::path& file) {
  Input input;
  input.name_ = file == "-" ? "standard input" : file.string();
  // Opening a named pipe waits for its writer, and a signal ends that wait.
  do {
    check_cancelled();
    input.file_.reset(file == "-" ? stdin : std::fopen(file.c_str(), "rb"));
  } while (!input.file_ && errno == EINTR);
  if (!input.file_) input.place().fail("cannot open it: " + system_cause());
  struct stat status {};
  fstat(fileno(input.file_.get()), &status);
  if (S_ISDIR(status.st_mode)) input.place().fail("this is a folder, not a file");

  std::string head(npy_magic.size(), '\0');
  head.resize(input.read(head.data(), head.size()));
  input.is_npy_ = head == npy_magic;
  if (!input.is_npy_ && file.extension() == ".npy") input.place().fail("this is not a .npy file, despite its name");
  const off_t position = S_ISREG(status.st_mode) ? ftello(input.file_.get()) : -1;
  if (position >= 0 && position <= status.st_size) input.remaining_ = status.st_size - position + head.size();
  input.head_ = std::move(head);
  return input;
}

Input Input::from_bytes(std::string name, std::string_view bytes) {
  Input input;
  input.name_ = std::move(name);
  input.head_ = bytes;
  input.remaining_ = bytes.size();
  input.is_npy_ = bytes.starts_with(npy_magic);
  return input;
}

size_t Input::read(char* out, size_t count) {
  size_t done = head_.copy(out, count, head_used_);
  head_used_ += done;
  while (file_ && done < count) {
    done += std::fread(out + done, 1, count - done, file_.get());
    if (std::ferror(file_.get()) == 0) break;
    if (errno != EINTR && errno != EAGAIN) fail_to_read();
    // A signal has come, which may cancel the call, or whoever shares the descriptor has made it non-blocking.
    std::clearerr(file_.get());
    pollfd readable{.fd = fileno(file_.get()), .events = POLLIN};
    do {
      check_cancelled();
    } while (poll(&readable, 1, static_cast<int>(wait_between_checks.count())) <= 0);
  }
  if (remaining_) *remaining_ -= std::min<std::uint64_t>(done, *remaining_);
  return done;
}

void Input::settle(SpoolRoom room, std::uint64_t most) {
  if (remaining_) {
    start_ = file_ ? ftello(file_.get()) - (head_.size() - head_used_) : head_used_;
    return;
  }
  spool_ = std::make_unique<Spool>(room, "the bytes of " + name_);
  std::string bytes(size_t{1} << 16, '\0');
  for (size_t count = bytes.size(); count == bytes.size() && spool_->size() < most;) {
    count = read(bytes.data(), count);
    spool_->grow(count);
    spool_->write(spool_->size() - count, {bytes.data(), count});
  }
  remaining_ = spool_->size();
}

void Input::read_at(std::uint64_t offset, char* out, size_t count) const {
  if (spool_) {
    spool_->read(offset, out, count);
  } else if (!file_) {
    head_.copy(out, count, start_ + offset);
  } else if (!read_fully(fileno(file_.get()), start_ + offset, out, count)) {
    if (errno == 0) place().fail("the file was cut short while it was being read");
    fail_to_read();
  }
}

void Input::fail_to_read() const {
  const std::string cause = system_cause();
  throw SystemError(name_ + ": cannot read it: " + cause);
}

}  // namespace mpeval
