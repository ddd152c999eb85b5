#pragma once

#include "formats/input.hpp"

namespace mpeval {

/// A moving part of an input's text, as UTF-8 with '\n' for line ends and no byte-order mark.
class TextWindow {
 public:
  /// Reads the first `step` bytes or so. The input must outlive the window.
  TextWindow(Input& input, std::uint64_t memory, size_t step = size_t{1} << 16);

  std::string_view file() const { return input_.name(); }
  std::string_view text() const { return text_; }
  /// Whether text() ends where the input does.
  bool is_last() const { return is_last_; }
  /// The share of the input that has been read, or 0 if its length is unknown.
  double share_read() const;

  /// Keeps the last `kept` bytes of text(), and reads as many again or at least a step. Earlier views become invalid.
  /// Refuses to keep more than the memory limit.
  std::string_view extend(size_t kept);
  /// Extends to the end of the input, and gives up the text.
  std::string take_all();

 private:
  void check_room(std::uint64_t bytes) const;
  void read_step();
  void find_encoding(std::string_view head);
  void decode(std::string_view bytes);
  void settle_line_ends();

  Input& input_;
  std::uint64_t memory_;
  std::optional<std::uint64_t> length_;
  std::string bytes_;
  /// The bytes of a code unit; 0 before the first read.
  size_t unit_ = 0;
  bool big_endian_ = false;
  /// Decoded text whose meaning depends on what follows it.
  std::string pending_;
  std::string text_;
  size_t lines_before_ = 0;
  bool is_last_ = false;
};

}  // namespace mpeval
