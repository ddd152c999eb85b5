#include "formats/display.hpp"

#include <algorithm>
#include <string>

#include "formats/characters.hpp"

namespace mpeval {
namespace {

/// A byte per column: tabs become spaces, and any other character its first byte.
std::string as_columns(std::string_view line) {
  std::string columns;
  for (const char c : line) {
    if (c == '\t') {
      columns.resize(columns.size() / 8 * 8 + 8, ' ');
    } else if ((c & 0xc0) != 0x80) {
      columns += c;
    }
  }
  return columns;
}

/// Whether each number stands over or under a gap in the other line, just after something that can have an exponent.
bool fills_gaps(const std::string& numbers, const std::string& other) {
  for (size_t i = 1; i < numbers.size(); ++i) {
    if (numbers[i] == ' ') continue;
    const char before = byte_at(other, i - 1);
    const bool has_base = is_ascii_letter(before) || is_digit(before) || is_closing(before) || !is_ascii(before);
    if ((i < other.size() && other[i] != ' ') || (numbers[i - 1] == ' ' && !has_base)) return false;
  }
  return true;
}

bool belongs_to(std::string_view line, std::string_view neighbour, bool continues) {
  if (std::ranges::none_of(neighbour, is_ascii_letter) || trim(neighbour).starts_with('#')) return false;
  const std::string numbers = as_columns(line);
  const std::string other = as_columns(neighbour);
  return continues ? fills_gaps(numbers, other) : numbers.find_first_not_of(' ') > other.find_first_not_of(' ');
}

}  // namespace

void refuse_two_dimensions(std::string_view text, Place start) {
  std::string_view above;
  bool continues = false;
  for (Place place = start; !text.empty(); ++place.line) {
    const std::string_view line = take_line(text);
    const std::string_view content = trim(line);
    const bool indented = !content.empty() && is_blank(line[0]);
    const bool numbers = indented && content.find_first_not_of("0123456789 \t") == std::string_view::npos;
    const bool bar = indented && content.find_first_not_of("- \t") == std::string_view::npos;
    if (bar || (numbers && (belongs_to(line, text.substr(0, text.find('\n')), continues) ||
                            (!continues && belongs_to(line, above, false))))) {
      place.fail("this looks like a two-dimensional display; print it on one line (toString, lprint, display2d:false)");
    }
    above = line;
    if (!content.empty()) continues = std::string_view("+-*/^,([{\\=").find(content.back()) != std::string_view::npos;
  }
}

}  // namespace mpeval
