#include "formats/text/heading.hpp"

#include <algorithm>
#include <optional>

#include "algebra/rings/integers.hpp"
#include "formats/characters.hpp"
#include "formats/context.hpp"
#include "formats/names.hpp"
#include "formats/text/numbers.hpp"

namespace mpeval {
namespace {

constexpr size_t npos = std::string_view::npos;

/// A text that is read a line at a time.
struct Rest {
  std::string_view text;
  Place place;

  std::string_view take() {
    ++place.line;
    return trim(take_line(text));
  }
  /// The next line that is neither empty nor a comment, without a comment at its end. The lexer would throw at prose.
  std::string_view take_filled() {
    std::string_view line;
    while (line.empty() || line[0] == '#' || line.starts_with("//")) {
      if (text.empty()) return {};
      line = take();
    }
    return trim(line.substr(0, std::min(line.find('#'), line.find(" //"))));
  }
  Heading heading(bool separated) const { return {text, place.line + 1, separated}; }
};

/// Empty unless the line is nothing but names between commas.
std::vector<std::string> split_names(std::string_view line) {
  std::vector<std::string> names;
  size_t start = 0;
  for (size_t end = 0, depth = 0; end <= line.size(); ++end) {
    const char c = byte_at(line, end);
    if (c == '+' || c == '*' || c == '^') return {};
    depth += is_opening(c) ? 1 : is_closing(c) ? -1 : 0;
    if (end < line.size() && (c != ',' || depth != 0)) continue;
    const std::string_view name = trim(line.substr(start, end - start));
    if (!is_name(name)) return {};
    names.emplace_back(name);
    start = end + 1;
  }
  return names;
}

void set_characteristic(Heading& heading, std::string_view digits, Place place) {
  Lexer lexer(digits, place);
  heading.characteristic = read_integer(lexer);
  heading.characteristic_line = place.line;
}

/// A line of variables and a line with the characteristic.
std::optional<Heading> read_msolve_input(Rest rest, const RingSpec* ring, const ReadOptions& options) {
  std::string_view names = rest.take_filled();
  const Place first = rest.place;
  const std::string_view number = rest.take_filled();
  if (!is_digits(number) || trim(rest.text).empty()) return std::nullopt;
  const bool expected = ring == nullptr || rest.place.file.ends_with(".ms");
  if (expected && names.ends_with(',')) names.remove_suffix(1);
  Heading heading = rest.heading(true);
  heading.variables = split_names(names);
  heading.variables_line = first.line;
  if (heading.variables.empty()) return std::nullopt;
  set_characteristic(heading, number, rest.place);
  if (expected || heading.variables.size() > 1) return heading;

  // In one variable the two lines are polynomials too, and mpeval writes such lists. A packed integer may be r or more.
  if (ring->is_extension() && options.elements == Elements::packed) return std::nullopt;
  const long excess = NTL::compare(heading.characteristic, to_integer(ring->characteristic));
  if (excess >= 0 || NTL::IsZero(heading.characteristic) != 0) {
    first.note(warning_handler(options),
               "taking " + quote(names) + " and " + quote(number) + (excess == 0 ? " as" : " as polynomials, not as") +
                   " msolve's variable and characteristic; a file's name that ends in .ms settles it, and so do " +
                   "commas between all lines");
  }
  return excess == 0 ? std::optional(heading) : std::nullopt;
}

/// The comments above a Gröbner basis that msolve has written.
std::optional<Heading> read_msolve_basis(Rest rest) {
  Heading heading = rest.heading(false);
  for (std::string_view line = rest.take(); line.starts_with('#'); line = rest.take()) {
    const std::string_view value = trim(line.substr(line.find(':') + 1));
    if (line.starts_with("#field characteristic:") && is_digits(value)) set_characteristic(heading, value, rest.place);
    if (line.starts_with("#variable order:")) {
      heading.variables = split_names(value);
      heading.variables_line = rest.place.line;
    }
  }
  return heading.characteristic_line != 0 && !heading.variables.empty() ? std::optional(heading) : std::nullopt;
}

/// "x, y, z", or the same after "vars:" or "variables =".
std::optional<Heading> read_variables_line(Rest rest, const ReadOptions& options) {
  std::string_view line = rest.take_filled();
  const size_t mark = line.substr(0, 16).find_first_of(":=");
  const std::string word = mark != npos ? lower_case(trim(line.substr(0, mark))) : "";
  const bool announced = word == "vars" || word == "variables";
  if (announced) {
    line = line.substr(std::min(line.find_first_not_of(":= ", mark), line.size()));
    line = line.substr(0, line.find_last_not_of(";:$ ") + 1);
    if (is_opening(byte_at(line, 0)) && line.back() == closing_of(line[0])) line = line.substr(1, line.size() - 2);
  }
  Heading heading = rest.heading(false);
  heading.variables = split_names(line);
  heading.variables_line = rest.place.line;
  if (heading.variables.size() < (announced ? 1 : 2)) return std::nullopt;

  // Lines do not divide a text with commas, so a list of polynomials could only go on with an operator.
  const Lexer next(rest.text, {rest.place.file, heading.first_line});
  const bool signed_start = next.at(Symbol::plus) || next.at(Symbol::minus);
  if (!signed_start && !next.at_operand()) return std::nullopt;
  const std::string remark = "taking " + quote(trim(line)) + " as the list of variables";
  if (signed_start && !announced) {
    rest.place.note(warning_handler(options),
                    remark + ", though the next line may continue it; 'vars:' before it settles it");
  } else {
    rest.place.note(options.on_note, remark);
  }
  return heading;
}

/// Whether what follows PHCpack's equations, from its first line on, is prose and no further polynomial.
bool is_prose(std::string_view line, std::string_view below) {
  if (line.find_first_not_of("-=*_ ") == npos) return true;
  if (line.ends_with(';') || line.find(":=") != npos) return false;
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  const bool is_caption =
      line.find(':') != npos && line.size() > 3 && std::ranges::all_of(line.substr(0, 3), is_capital);
  size_t words = 0;
  for (size_t i = 0, letters = 0; i < line.size(); ++i) {
    letters = is_ascii_letter(line[i]) ? letters + 1 : 0;
    words += letters == 3 ? 1 : 0;
  }
  const bool has_operator = line.find_first_of("+*^=") != npos || line.find(" - ") != npos;
  return is_caption || (!has_operator && words > (below.find(';') == npos ? 0 : 1));
}

/// The length of the text's first `count` polynomials, if each is ended by a semicolon.
std::optional<size_t> length_of_equations(const Rest& rest, Word count) {
  if (rest.text.find(';') == npos) return std::nullopt;
  long depth = 0;
  for (Lexer lexer(rest.text, {rest.place.file, rest.place.line + 1}); !lexer.at(Symbol::end); lexer.take()) {
    depth += lexer.at(Symbol::open) ? 1 : lexer.at(Symbol::close) ? -1 : 0;
    if (lexer.at(Symbol::other) || (depth == 0 && lexer.at(","))) break;
    if (depth == 0 && lexer.at(";") && --count == 0) return lexer.peek().text.end() - rest.text.begin();
  }
  return std::nullopt;
}

/// A line with the number of equations, and perhaps that of the variables.
std::optional<Heading> read_phcpack_count(Rest rest, const ReadOptions& options) {
  const std::string_view line = rest.take_filled();
  const size_t gap = std::ranges::find_if_not(line, is_digit) - line.begin();
  Word count = 0;
  if (!read_small_number(line.substr(0, gap), count) || count == 0) return std::nullopt;
  if (gap < line.size() && !is_digits(trim(line.substr(gap)))) return std::nullopt;

  const std::optional<size_t> length = length_of_equations(rest, count);
  Rest after{rest.text.substr(length.value_or(0))};
  const std::string_view closing = length ? after.take_filled() : "";
  if (!length || !is_prose(closing, after.text)) {
    const std::optional<size_t> first = length_of_equations(rest, 1);
    if (!first) return std::nullopt;
    const Lexer next(rest.text, {rest.place.file, rest.place.line + 1});
    const std::string doubt = quote(line) + " stands where PHCpack has the number of equations, but is not the " +
                              "number of polynomials below it that end with ';'";
    const bool labelled = rest.text.substr(0, *first).find_first_of(":=") != npos;
    if (gap < line.size() || (next.at_operand() && !labelled)) rest.place.fail(doubt + "; correct it or delete it");
    if (next.at(Symbol::plus) || next.at(Symbol::minus)) {
      rest.place.note(warning_handler(options), doubt + "; taking it as a term of the first");
    }
    return std::nullopt;
  }
  const bool may_be_formula = std::ranges::any_of(closing, is_ascii_letter) &&
                              (closing.find(' ') == npos || closing.find_first_of("+*^") != npos);
  rest.place.note(may_be_formula ? warning_handler(options) : options.on_note,
                  "taking " + quote(line) + " as PHCpack's count of equations" +
                      (closing.empty() ? "" : ", and skipping the text from " + quote(closing) + " on"));
  rest.text = rest.text.substr(0, *length);
  Heading heading = rest.heading(true);
  heading.is_phcpack = true;
  return heading;
}

}  // namespace

Heading read_heading(std::string_view text, std::string_view file, const RingSpec* ring, const ReadOptions& options) {
  const Rest whole{text, {file, 0}};
  std::optional<Heading> heading = read_msolve_input(whole, ring, options);
  if (!heading) heading = read_msolve_basis(whole);
  if (heading) return *heading;
  const Heading named = read_variables_line(whole, options).value_or(whole.heading(false));
  Heading counted = read_phcpack_count({named.polynomials, {file, named.first_line - 1}}, options).value_or(named);
  counted.variables = named.variables;
  counted.variables_line = named.variables_line;
  return counted;
}

}  // namespace mpeval
