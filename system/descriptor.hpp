#pragma once

#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <string>
#include <string_view>
#include <system_error>

// Whole reads and writes at an offset of an open file, from any number of threads. On failure errno has the cause.
namespace mpeval {

/// Fails with errno 0 if the file ends first.
inline bool read_fully(int descriptor, std::uint64_t offset, char* out, size_t count) {
  for (size_t done = 0; done < count;) {
    errno = 0;
    const ssize_t more = pread(descriptor, out + done, count - done, offset + done);
    if (more <= 0 && errno != EINTR) return false;
    if (more > 0) done += more;
  }
  return true;
}

inline bool write_fully(int descriptor, std::uint64_t offset, std::string_view bytes) {
  for (size_t done = 0; done < bytes.size();) {
    const ssize_t more = pwrite(descriptor, bytes.data() + done, bytes.size() - done, offset + done);
    if (more < 0 && errno != EINTR) return false;
    if (more > 0) done += more;
  }
  return true;
}

/// What errno says.
inline std::string system_cause() { return std::generic_category().message(errno); }

}  // namespace mpeval
