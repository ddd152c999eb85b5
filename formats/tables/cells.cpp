#include "formats/tables/cells.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "formats/characters.hpp"
#include "formats/text/expression.hpp"
#include "formats/text/numbers.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

constexpr size_t npos = std::string_view::npos;

constexpr bool is_quote(char c) { return c == '"' || c == '\''; }

/// The position of the first byte from `start` on that `divides` and is not protected, or the row's size.
/// A quote protects only if it opens the cell.
template <class Divides>
size_t cell_end(std::string_view row, size_t start, Divides divides) {
  size_t depth = 0;
  bool blank_so_far = true;
  for (size_t i = start; i < row.size(); ++i) {
    const char c = row[i];
    if (is_digit(c)) {
      blank_so_far = false;
      continue;
    }
    if (c == '\\' && byte_at(row, i + 1) == '\n') {
      i = std::min(row.find_first_not_of(' ', i + 2), row.size()) - 1;
      continue;
    }
    if (depth == 0 && divides(i)) return i;
    if (is_opening(c)) ++depth;
    if (is_closing(c) && depth > 0) --depth;
    if (is_quote(c) && blank_so_far) {
      size_t close = row.find(c, i + 1);
      while (close != npos && byte_at(row, close + 1) == c) close = row.find(c, close + 2);
      if (close != npos) i = close;
    }
    blank_so_far = blank_so_far && is_blank(c);
  }
  return row.size();
}

std::string_view bare(std::string_view cell) {
  if (!cell.empty() && is_digit(cell.front()) && is_digit(cell.back())) return cell;
  cell = trim_wrapped(cell);
  // Excel keeps a long number as text with ="..." or a leading apostrophe.
  if (cell.starts_with("=\"")) cell.remove_prefix(1);
  if (cell.size() >= 2 && is_quote(cell[0]) && cell.back() == cell[0]) cell = trim(cell.substr(1, cell.size() - 2));
  if (cell.starts_with('\'') && is_digits(cell.substr(1))) cell.remove_prefix(1);
  return cell;
}

void split_at_blanks(std::string_view row, Cells& cells) {
  const auto is_operator = [](char c) { return c == '+' || c == '-' || c == '*' || c == '^' || c == '/'; };
  const auto skip_blanks = [&](size_t i) { return std::min(row.find_first_not_of(" \t\n\v\f", i), row.size()); };
  for (size_t start = skip_blanks(0), end = start; start < row.size();) {
    end = cell_end(row, end, [&](size_t i) { return is_blank(row[i]); });
    const size_t next = std::max(skip_blanks(end), std::min(end + 1, row.size()));
    const bool sign = (byte_at(row, next) == '+' || byte_at(row, next) == '-') && !is_blank(byte_at(row, next + 1));
    if (next == row.size() || !((end > start && is_operator(row[end - 1])) || (is_operator(row[next]) && !sign))) {
      cells.push_back(bare(row.substr(start, end - start)));
      start = next;
    }
    end = next;
  }
}

/// Whether the cell is digits, with or without a sign, and then the mark and more digits.
bool has_decimal_mark(std::string_view cell, char mark) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  const size_t at = cell.find(mark);
  return at != npos && is_digits(cell.substr(0, at)) && is_digits(cell.substr(at + 1));
}

/// What programs write in place of a number.
bool is_missing(std::string_view cell) {
  static constexpr std::array<std::string_view, 17> missing{"nan",     "na",    "n/a",    "<na>",  "null",  "none",
                                                            "inf",     "-inf",  "true",   "false", "#n/a",  "#div/0!",
                                                            "#value!", "#ref!", "#name?", "#num!", "#null!"};
  return cell.size() <= 8 && std::ranges::find(missing, lower_case(cell)) != missing.end();
}

/// Throws for what would parse as arithmetic, but that a spreadsheet means otherwise.
void refuse_lookalikes(std::string_view cell, char separator, Place place) {
  const bool digits_and_marks = is_digit(cell[0]) && cell.find_first_not_of("0123456789-/") == npos;
  const bool two_slashes = cell.find('/') != npos && cell.rfind('/') > cell.find('/') + 1;
  if (digits_and_marks && (cell.find('-') != npos || two_slashes)) {
    place.fail(quote(cell) + " looks like a date or a range, not a number");
  }
  if (cell.starts_with('(') && cell.ends_with(')') && is_digits(cell.substr(1, cell.size() - 2)) && separator != '[') {
    place.fail(quote(cell) + " may be an accountant's negative number; write it without brackets");
  }
  const bool may_group = has_decimal_mark(cell, ',') || (separator == ';' && has_decimal_mark(cell, '.'));
  const size_t mark = cell.find_first_of(",.");
  if (may_group && cell.size() - mark == 4 && mark <= 4 && cell[0] != '0') {
    place.fail(quote(cell) + " may have a thousands separator or decimals; save the numbers without either");
  }
}

/// Reads an element of an extension if it stands as mpeval writes it, like 2*a^3+a+1. The parser is ten times slower.
bool read_as_written(Word* out, std::string_view cell, const ElementCodec& codec) {
  const RingSpec& ring = codec.ring();
  if (!ring.is_extension() || ring.digit_words() != 1) return false;
  const auto take = [&](std::string_view start) {
    return cell.starts_with(start) && (cell.remove_prefix(start.size()), true);
  };
  const auto take_number = [&](Word& value) {
    const std::string_view digits(cell.begin(), std::ranges::find_if_not(cell, is_digit));
    return read_small_number(digits, value) && take(digits);
  };
  std::fill_n(out, codec.width(), 0);
  for (Word bound = ring.degree();;) {
    Word digit = 0;
    Word exponent = 0;
    const bool has_digit = take_number(digit);
    if (!has_digit) digit = 1;
    if (!has_digit || take("*")) {
      exponent = 1;
      if (!take(ring.generator) || (take("^") && !take_number(exponent))) return false;
    }
    if (exponent >= bound || digit > codec.largest_digit()) return false;
    ring.is_binary() ? out[exponent / 64] |= digit << exponent % 64 : out[exponent] = digit;
    bound = exponent;
    if (!take("+")) return cell.empty();
  }
}

void read_expression(Word* out, std::string_view cell, const ReadContext& context, Place place) {
  if (Lexer lone(cell, place, true); lone.at(Symbol::number) && lone.peek().text.size() == cell.size()) {
    return read_number(out, cell, context.codec, context.elements, place);
  }
  const Declaration none;
  Scope scope(context.codec.ring().generator, &none, false);
  Lexer lexer(cell, place, scope.has_e());
  std::vector<Token> lists;
  LineEnds line_ends(true);
  const SparseSum sum = ExpressionParser(lexer, scope, context).parse(line_ends, lists);
  if (!lexer.at(Symbol::end)) lexer.fail_expecting("the end of the cell");
  std::copy_n(sum.coefficient(0), context.codec.width(), out);
}

}  // namespace

std::string_view trim_wrapped(std::string_view text) {
  const std::string_view inner = trim(text);
  const bool is_wrap = inner.ends_with('\\') && inner.end() != text.end() && text[inner.end() - text.begin()] == '\n';
  return is_wrap ? trim(inner.substr(0, inner.size() - 1)) : inner;
}

char separator_of(std::string_view row) {
  row = trim(row);
  const auto is_candidate = [&](size_t i) { return row[i] == ';' || row[i] == '\t' || row[i] == ',' || row[i] == '|'; };
  std::string found;
  for (size_t at = cell_end(row, 0, is_candidate); at < row.size(); at = cell_end(row, at + 1, is_candidate)) {
    const bool pads = row[at] == '\t' && at > 0 && (row[at - 1] == ',' || row[at - 1] == '\t');
    const bool ends_row = row[at] == ';' && at + 1 == row.size() && !found.empty();
    if (!pads && !ends_row && found.find(row[at]) == npos) found += row[at];
  }
  for (const char candidate : {';', '\t', ',', '|'}) {
    if (found.find(candidate) != npos) return candidate;
  }
  return ' ';
}

void split_cells(std::string_view row, char separator, Cells& cells) {
  cells.clear();
  if (separator != ';' && row.ends_with(';')) row.remove_suffix(1);
  if (separator == ' ') return split_at_blanks(trim(row), cells);
  for (size_t start = 0; start <= row.size();) {
    const size_t end = cell_end(row, start, [&](size_t i) { return row[i] == separator; });
    cells.push_back(bare(row.substr(start, end - start)));
    start = end + 1;
  }
}

void read_cell(Word* out, std::string_view cell, char separator, const ReadContext& context, Place place) {
  const ElementCodec& codec = context.codec;
  if (Word value = 0; read_small_number(cell, value) && codec.is_own_packing() && value <= codec.largest_digit()) {
    *out = value;
    return;
  }
  if (cell.empty()) place.fail("a cell is empty");
  if (read_as_written(out, cell, codec)) return;
  // NumPy 2 prints an integer as np.int64(3).
  if (cell.starts_with("np.") && cell.ends_with(')') && cell.find('(') != npos) {
    cell = cell.substr(cell.find('(') + 1, cell.size() - cell.find('(') - 2);
    if (cell.empty()) place.fail("a cell is empty");
  }
  const bool negative = cell[0] == '-';
  if (is_digits(cell.substr(negative ? 1 : 0))) {
    read_number(out, cell.substr(negative ? 1 : 0), codec, context.elements, place);
    if (negative) codec.arithmetic().negate(out, out, 1);
    return;
  }
  refuse_lookalikes(cell, separator, place);
  std::string with_point;
  if (has_decimal_mark(cell, ',') && cell.find_last_not_of('0') == cell.find(',')) {
    with_point = cell;
    with_point[cell.find(',')] = '.';
  }
  try {
    read_expression(out, with_point.empty() ? cell : with_point, context, {});
  } catch (const InputError& error) {
    if (is_missing(cell)) place.fail(quote(cell) + " stands in place of a number; fill the cell or delete the row");
    const std::string cause = error.what();
    place.fail(cause.starts_with(quote(cell)) ? cause : quote(cell) + " is not an element: " + cause);
  } catch (const LimitError& error) {
    place.refuse(error.what());
  }
}

bool looks_numeric(std::string_view cell) {
  if (is_missing(cell)) return true;
  if (cell.starts_with("np.") || lower_case(cell.substr(0, 4)) == "mod(") return true;
  if (cell.starts_with("−")) cell.remove_prefix(std::string_view("−").size());
  const size_t first = cell.find_first_not_of("+-(.$ ");
  if (first == npos || !is_digit(cell[first])) return false;
  // "2024 samples" is prose.
  const size_t space = cell.find(' ');
  const auto letters = [](char a, char b) { return is_ascii_letter(a) && is_ascii_letter(b); };
  return space == npos || cell.find(" mod ") != npos ||
         std::ranges::adjacent_find(cell.substr(space), letters) == cell.end();
}

bool is_element(std::string_view cell, const ReadContext& context) {
  Element value(context.codec.width());
  try {
    read_expression(value.data(), cell, {context.codec, Elements::polynomial, context.memory}, {});
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace mpeval
