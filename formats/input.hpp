#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "formats/place.hpp"
#include "system/spool.hpp"

namespace mpeval {

/// The bytes of a file, of standard input or of a string.
class Input {
 public:
  /// "-" is standard input.
  static Input open(const std::filesystem::path& file);
  /// `name` stands for the file in messages.
  static Input from_bytes(std::string name, std::string_view bytes);

  const std::string& name() const { return name_; }
  Place place(size_t line = 0) const { return {name_, line}; }
  bool is_npy() const { return is_npy_; }
  /// The bytes left, unless they come through a pipe.
  std::optional<std::uint64_t> remaining() const { return remaining_; }

  /// Returns less than `count` only at the end.
  size_t read(char* out, size_t count);

  /// Ends reading in order, and lets read_at() reach what is left. A pipe is spooled, until there are `most` bytes.
  void settle(SpoolRoom room, std::uint64_t most);
  /// Reads within the remaining() bytes, from any number of threads.
  void read_at(std::uint64_t offset, char* out, size_t count) const;

 private:
  Input() = default;
  [[noreturn]] void fail_to_read() const;

  struct Close {
    void operator()(std::FILE* file) const;
  };

  std::string name_;
  std::unique_ptr<std::FILE, Close> file_;
  /// What was read ahead, and how much of it has been handed out.
  std::string head_;
  size_t head_used_ = 0;
  std::optional<std::uint64_t> remaining_;
  bool is_npy_ = false;
  /// Where settle() found the input, unless it had to spool it.
  std::uint64_t start_ = 0;
  std::unique_ptr<Spool> spool_;
};

inline constexpr std::string_view npy_magic = "\x93NUMPY";

}  // namespace mpeval
