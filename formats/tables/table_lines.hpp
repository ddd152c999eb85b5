#pragma once

#include <algorithm>

#include "formats/characters.hpp"
#include "formats/tables/sheet.hpp"

// The lines of a delimited table.
namespace mpeval {

struct Line {
  std::string_view text;
  size_t number = 0;
  bool is_comment = false;
  /// Whether a blank stands for its first cell.
  bool heads_index = false;
};

/// Whether a line ends within a quoted cell.
inline bool ends_in_quotes(std::string_view line) {
  const size_t first = line.find('"');
  if (first == std::string_view::npos || std::ranges::count(line, '"') % 2 == 0) return false;
  return first == 0 || std::string_view(",;\t").find(line[first - 1]) != std::string_view::npos;
}

/// The lines that hold more than blanks and separators.
class Lines {
 public:
  Lines(std::string_view text, std::string_view file) : rest_(text), file_(file) {}
  explicit Lines(const TextWindow& window) : rest_(window.text()), file_(window.file()), is_last_(window.is_last()) {}

  /// Moves the window that these lines are from as far as the next one needs.
  bool next(Line& line, TextWindow& window) {
    while (!next(line)) {
      if (is_last_) return false;
      rest_ = window.extend(rest_.size());
      is_last_ = window.is_last();
    }
    return true;
  }

  /// Stops before a line that the text may show only in part.
  bool next(Line& line) {
    while (take(line)) {
      if (is_digit(byte_at(line.text, 0))) return true;
      const std::string_view content = trim(line.text);
      if (content.find_first_not_of(",;\t\" ") == std::string_view::npos) continue;
      // A spreadsheet's #N/A or ##### stands for a value.
      const std::string_view first = content.substr(0, content.starts_with('#') ? content.find_first_of(",;\t") : 0);
      const bool overflow =
          first.size() >= 3 && first.size() < content.size() && first.find_first_not_of('#') == std::string_view::npos;
      line.is_comment = (content.starts_with('#') && !overflow && !looks_numeric(first.substr(0, first.find(' ')))) ||
                        content.starts_with("//") || content.starts_with("```") || content.starts_with("% ");
      return true;
    }
    return false;
  }

 private:
  bool take(Line& line) {
    std::string_view rest = rest_;
    if (rest.empty()) return false;
    const std::string_view first = take_line(rest);
    std::string_view text = first;
    size_t count = 1;
    for (bool open = ends_in_quotes(first) && !trim(first).starts_with('#'); open; ++count) {
      if (rest.empty() && !is_last_) return false;
      if (rest.empty()) Place{file_, number_ + 1}.fail("a quote is never closed");
      const std::string_view more = take_line(rest);
      text = {text.begin(), more.end()};
      open = std::ranges::count(more, '"') % 2 == 0;
    }
    if (text.size() == rest_.size() && !is_last_) return false;
    line = {text, number_ + 1};
    number_ += count;
    rest_ = rest;
    return true;
  }

  std::string_view rest_;
  std::string_view file_;
  bool is_last_ = true;
  size_t number_ = 0;
};

}  // namespace mpeval
