#include "formats/text/display.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "formats/characters.hpp"
#include "formats/text/lexer.hpp"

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

/// Whether blanks stand anywhere between what may end an entry and what may start one. It spares most texts the lexer.
bool has_gap(std::string_view text) {
  const auto joins = [](char c) { return c == '+' || c == '*' || c == '^' || c == '/' || c == ',' || c == '\n'; };
  for (size_t i = 1; i + 1 < text.size(); ++i) {
    if (text[i] != ' ' && text[i] != '\t') continue;
    const char before = text[i - 1];
    while (i + 1 < text.size() && (text[i] == ' ' || text[i] == '\t')) ++i;
    const bool binary_minus = text[i] == '-' && is_blank(byte_at(text, i + 1));
    const bool can_end = !joins(before) && before != '-' && before != '=' && !is_opening(before);
    if (can_end && !binary_minus && !joins(text[i]) && text[i] != '=' && !is_closing(text[i])) return true;
  }
  return false;
}

bool ends_operand(Symbol kind) {
  return kind == Symbol::number || kind == Symbol::name || kind == Symbol::close || kind == Symbol::superscript;
}

bool is_operator(Symbol kind) {
  return kind == Symbol::plus || kind == Symbol::minus || kind == Symbol::times || kind == Symbol::divide ||
         kind == Symbol::power || kind == Symbol::superscript;
}

}  // namespace

void refuse_matrix_rows(std::string_view text, Place start) {
  if (text.find('[') == std::string_view::npos || !has_gap(text)) return;
  struct Bracket {
    bool may_be_row;
    std::optional<Place> gap;
  };
  std::vector<Bracket> open;
  Lexer lexer(text, start);
  for (Token previous; !lexer.at(Symbol::end);) {
    const Token token = lexer.take();
    const bool after_blank = token.spaced && !token.starts_line && ends_operand(previous.kind);
    const bool starts_entry = token.kind == Symbol::minus
                                  ? !lexer.peek().spaced
                                  : token.kind == Symbol::open || token.kind == Symbol::number ||
                                        (token.kind == Symbol::name && token.text != "mod");
    if (!open.empty() && after_blank && starts_entry && previous.text != "mod")
      open.back().gap = {start.file, token.line};
    if (!open.empty() && token.text == ",") open.back().may_be_row = false;
    // A bracket that has an operator beside it only groups.
    if (token.kind == Symbol::open) open.push_back({token.text == "[" && !is_operator(previous.kind)});
    if (token.kind == Symbol::close && !open.empty()) {
      const auto [may_be_row, gap] = open.back();
      open.pop_back();
      if (may_be_row && gap && (!is_operator(lexer.peek().kind) || lexer.peek().starts_line)) {
        gap->fail(
            "this may be a row of a matrix or one polynomial; put commas between the entries (in Sage, print "
            "M.list()), or leave out the square brackets");
      }
    }
    previous = token;
  }
}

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
    if (continues && line.starts_with("     -  ")) {
      place.fail(
          "this '-' may be a sign, or the mark with which FortranForm continues a line; print it with InputForm");
    }
    above = line;
    if (!content.empty()) continues = std::string_view("+-*/^,([{\\=").find(content.back()) != std::string_view::npos;
  }
}

}  // namespace mpeval
