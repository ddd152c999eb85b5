#include "system/spool.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include <algorithm>
#include <cstdlib>

#include "mpeval/errors.hpp"
#include "system/descriptor.hpp"

namespace mpeval {
namespace {

constexpr size_t block_bytes = size_t{1} << 16;

int open_unnamed(const std::string& folder) {
#ifdef O_TMPFILE
  if (const int unnamed = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600); unnamed >= 0) return unnamed;
#endif
  std::string name = folder + "/.mpeval-XXXXXX";
  const int descriptor = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor >= 0) unlink(name.c_str());
  return descriptor;
}

/// Calls visit(pointer, bytes before it, length) on each piece of a range that lies in one block.
template <class Blocks, class Visit>
void for_each_piece(Blocks& blocks, std::uint64_t offset, size_t count, Visit visit) {
  for (size_t done = 0; done < count;) {
    const size_t within = (offset + done) % block_bytes;
    const size_t length = std::min(count - done, block_bytes - within);
    visit(blocks[(offset + done) / block_bytes].data() + within, done, length);
    done += length;
  }
}

}  // namespace

SpoolRoom SpoolRoom::small(std::uint64_t memory) { return {std::min<std::uint64_t>(8 << 20, memory / 16), memory / 2}; }

Spool::~Spool() {
  if (descriptor_ >= 0) close(descriptor_);
}

void Spool::grow(std::uint64_t count) {
  const std::uint64_t size = saturating_add(size_, count);
  if (size > room_.usual && folder_.empty()) move_to_file();
  if (descriptor_ >= 0) {
    // A job that cannot end should not start.
    struct statvfs disk {};
    if (fstatvfs(descriptor_, &disk) == 0 && disk.f_blocks != 0 &&
        count > saturating_multiply(disk.f_bfree, disk.f_frsize)) {
      errno = ENOSPC;
      fail();
    }
  } else if (size > room_.most) {
    throw LimitError(what_ + " need more than the " + describe_bytes(room_.most) +
                     " that the memory limit leaves them" +
                     (folder_.empty() ? "" : "; set TMPDIR to a folder where they can wait"));
  }
  while (descriptor_ < 0 && blocks_.size() * block_bytes < size) blocks_.emplace_back(block_bytes);
  size_ = size;
}

void Spool::write(std::uint64_t offset, std::string_view bytes) {
  if (descriptor_ < 0) {
    for_each_piece(blocks_, offset, bytes.size(),
                   [&](char* piece, size_t done, size_t length) { bytes.copy(piece, length, done); });
  } else if (!write_fully(descriptor_, offset, bytes)) {
    fail();
  }
}

void Spool::read(std::uint64_t offset, char* out, size_t count) const {
  if (descriptor_ < 0) {
    for_each_piece(blocks_, offset, count,
                   [&](const char* piece, size_t done, size_t length) { std::copy_n(piece, length, out + done); });
  } else if (!read_fully(descriptor_, offset, out, count)) {
    fail();
  }
}

/// A spool's file is known by having neither a name nor any permission.
bool Spool::owns(int descriptor) {
  struct stat file {};
  return fstat(descriptor, &file) == 0 && file.st_nlink == 0 && file.st_mode == S_IFREG;
}

/// /tmp comes last, since it often lies in memory.
void Spool::move_to_file() {
  const char* chosen = std::getenv("TMPDIR");
  for (const char* folder : {chosen, "/var/tmp", "/tmp"}) {
    if (descriptor_ < 0 && folder != nullptr && *folder != 0) descriptor_ = open_unnamed(folder_ = folder);
  }
  if (descriptor_ < 0) return;
  fchmod(descriptor_, 0);
  for_each_piece(blocks_, 0, size_, [&](const char* piece, size_t done, size_t length) {
    write(done, {piece, length});
  });
  blocks_.clear();
}

void Spool::fail() const {
  const std::string cause = system_cause();
  throw SystemError("cannot write " + what_ + " to a temporary file in " + folder_ + ": " + cause +
                    "; set TMPDIR to a folder with more room");
}

}  // namespace mpeval
