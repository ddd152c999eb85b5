#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/buffer.hpp"

namespace mpeval {

/// How many bytes a Spool keeps in memory.
struct SpoolRoom {
  /// Past this it moves to a file, if one can be made.
  std::uint64_t usual = too_many;
  /// Past this it throws LimitError.
  std::uint64_t most = too_many;

  /// For a job that should stay small, within a memory limit.
  static SpoolRoom small(std::uint64_t memory);
};

/// Bytes that wait: in memory while they are few, and else in an unnamed file in $TMPDIR, /var/tmp or /tmp.
class Spool {
 public:
  /// `what` names the contents in messages: a plural, such as "the points".
  Spool(SpoolRoom room, std::string what) : room_(room), what_(std::move(what)) {}
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  std::uint64_t size() const { return size_; }
  /// The new bytes are unset.
  void grow(std::uint64_t count);
  /// Within size(). Threads may read and write different bytes at once.
  void write(std::uint64_t offset, std::string_view bytes);
  void read(std::uint64_t offset, char* out, size_t count) const;

  /// Whether a descriptor is that of some spool's file.
  static bool owns(int descriptor);

 private:
  void move_to_file();
  [[noreturn]] void fail() const;

  SpoolRoom room_;
  std::string what_;
  std::uint64_t size_ = 0;
  std::vector<Buffer<char>> blocks_;
  std::string folder_;
  int descriptor_ = -1;
};

}  // namespace mpeval
