#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mpeval/notation.hpp"

namespace mpeval {

/// Where in the input something stands, for messages of the form FILE:LINE: cause.
struct Place {
  std::string_view file;
  /// 0 if there is none.
  size_t line = 0;

  /// Throws InputError.
  [[noreturn]] void fail(const std::string& cause) const;
  /// Throws LimitError.
  [[noreturn]] void refuse(const std::string& cause) const;
  void note(const NoteHandler& on_note, const std::string& remark) const;

 private:
  std::string prefix() const;
};

/// A piece of input for a message: in quotes, cut if long, with unprintable bytes escaped.
std::string quote(std::string_view text);

/// Names for a message: "x, y, z", cut if they are many.
std::string list_names(const std::vector<std::string>& names);

/// "1 column", "2 columns".
std::string count_of(size_t count, std::string_view noun);

}  // namespace mpeval
