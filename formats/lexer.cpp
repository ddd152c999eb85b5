#include "formats/lexer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/characters.hpp"

namespace mpeval {
namespace {

/// Longer spellings stand before their prefixes.
constexpr std::array<std::pair<std::string_view, Symbol>, 19> spellings{{
    {":=", Symbol::equals},     {":", Symbol::colon},   {"==", Symbol::other},      {"=", Symbol::equals},
    {"$", Symbol::separator},   {"−", Symbol::minus},   {"–", Symbol::minus},       {"‐", Symbol::minus},
    {"‑", Symbol::minus},       {"×", Symbol::times},   {"·", Symbol::times},       {"⋅", Symbol::times},
    {"∙", Symbol::times},       {"∗", Symbol::times},   {"\\cdots", Symbol::other}, {"\\cdot", Symbol::times},
    {"\\times", Symbol::times}, {"\\*", Symbol::times}, {"÷", Symbol::divide},
}};

constexpr bool is_name_byte(char c) { return is_ascii_letter(c) || is_digit(c) || c == '_'; }

/// Whether the rest of a line could only be prose: it has two letters in a row, or nothing.
bool reads_as_prose(std::string_view rest) {
  const std::string_view line = trim(take_line(rest));
  const auto letters = [](char a, char b) { return is_ascii_letter(a) && is_ascii_letter(b); };
  return line.empty() || std::ranges::adjacent_find(line, letters) != line.end();
}

}  // namespace

std::string unwrapped(std::string_view text) {
  std::string joined(text);
  std::erase_if(joined, [](char c) { return c == '\\' || c == '\n' || c == ' '; });
  return joined;
}

Lexer::Lexer(std::string_view text, Place start, bool e_is_name)
    : text_(text), file_(start.file), line_(start.line), e_is_name_(e_is_name) {
  token_.line = line_;
  start_line();
  advance();
}

Token Lexer::take() {
  const Token taken = token_;
  advance();
  return taken;
}

void Lexer::skip_rest_of_line() {
  position_ = std::min(text_.find('\n', position_), text_.size());
  advance();
}

void Lexer::fail_expecting(std::string_view expected) const {
  const std::string start = "expected " + std::string(expected);
  if (at(Symbol::end)) place().fail(start + " before the end");
  const bool undecodable = first_character(token_.text).code == invalid_character;
  place().fail(start + ", found " + quote(token_.text) + (undecodable ? "; save the file as UTF-8" : ""));
}

void Lexer::start_line() {
  for (indent_ = 0; ahead() == ' ' || ahead() == '\t'; ++position_) {
    indent_ = ahead() == '\t' ? indent_ / 8 * 8 + 8 : indent_ + 1;
  }
}

bool Lexer::skip_comment() {
  const char first = ahead();
  const char second = ahead(1);
  if ((first == '/' || first == '(') && second == '*') {
    const size_t end = text_.find(first == '/' ? "*/" : "*)", position_ + 2);
    if (end == std::string_view::npos) Place{file_, line_}.fail("this comment is never closed");
    const size_t lines = std::count(text_.begin() + position_, text_.begin() + end, '\n');
    if (line_ != 0) line_ += lines;
    token_.starts_line = token_.starts_line || lines != 0;
    position_ = end + 2;
    return true;
  }
  // Within an expression, // may be a division and -- two signs.
  const bool between = token_.starts_line || token_.kind == Symbol::end || token_.kind == Symbol::separator;
  const bool doubled = first == second;
  const bool operator_like = doubled && (first == '/' || (first == '-' && is_blank(ahead(2))));
  if (operator_like && !between && !reads_as_prose(rest().substr(2))) {
    Place{file_, line_}.fail(quote(rest().substr(0, 2)) +
                             " may be an operator or start a comment; use # for a comment");
  }
  if (first != '#' && !operator_like && !(doubled && first == '\\') && !(between && first == '%' && is_blank(second))) {
    return false;
  }
  position_ = std::min(text_.find('\n', position_), text_.size());
  return true;
}

void Lexer::skip_space() {
  for (bool joined = false;;) {
    const char c = ahead();
    if (is_name_byte(c) || c == '*' || c == '^' || c == '+' || position_ == text_.size()) return;
    if (c == '\n') {
      ++position_;
      if (line_ != 0) ++line_;
      token_.starts_line = token_.starts_line || !std::exchange(joined, false);
      start_line();
    } else if (is_blank(c)) {
      ++position_;
    } else if (c == '\\' && byte_at(text_, text_.find_first_not_of(" \t", position_ + 1)) == '\n') {
      joined = true;
      ++position_;
    } else if (c == '\\' && ahead(1) == ',') {
      // Maxima wraps TeX on either side of the thin space of a product.
      joined = true;
      token_.starts_line = false;
      position_ += 2;
    } else if (c == '\\' && (rest().starts_with("\\left") || rest().starts_with("\\right"))) {
      position_ += ahead(1) == 'l' ? 5 : 6;
    } else if (c == '$' && ahead(1) == '$') {
      position_ += 2;
    } else if (!is_ascii(c) && is_unicode_space(first_character(rest()).code)) {
      position_ += first_character(rest()).length;
    } else if (!skip_comment()) {
      return;
    }
  }
}

/// Magma, Maple and Mathematica wrap a long word with a backslash, and may indent the rest of a number.
void Lexer::skip_word(bool (*belongs)(char)) {
  for (;;) {
    while (belongs(ahead())) ++position_;
    if (ahead() != '\\' || ahead(1) != '\n') return;
    size_t gap = 2;
    while (belongs == is_digit && ahead(gap) == ' ') ++gap;
    if (!belongs(ahead(gap))) return;
    position_ += gap;
    if (line_ != 0) ++line_;
  }
}

void Lexer::scan_number() {
  if (ahead() == '0' && (ahead(1) == 'x' || ahead(1) == 'X') && is_hex_digit(ahead(2))) {
    position_ += 2;
    return skip_word(is_hex_digit);
  }
  if (ahead() == '0' && (ahead(1) == 'b' || ahead(1) == 'o') && is_digit(ahead(2))) {
    Place{file_, line_}.fail("binary and octal literals are not read; use decimal or hexadecimal");
  }
  skip_word(is_digit);
  const bool point = ahead() == '.';
  if (point) {
    ++position_;
    skip_word(is_digit);
  }
  if ((ahead() == 'e' || ahead() == 'E') && (point || !e_is_name_)) {
    const size_t sign = ahead(1) == '+' || ahead(1) == '-' ? 1 : 0;
    if (!is_digit(ahead(1 + sign))) return;
    position_ += 1 + sign;
    skip_word(is_digit);
  }
}

/// Skips a bracket that holds only a number, or with `commas` a list of them.
bool Lexer::skip_index(bool commas) {
  if (!is_opening(ahead()) || !is_digit(ahead(1))) return false;
  size_t length = 1;
  while (is_digit(ahead(length)) || (commas && (ahead(length) == ',' || ahead(length) == ' '))) ++length;
  if (ahead(length) != closing_of(ahead())) return false;
  position_ += length + 1;
  return true;
}

void Lexer::scan_name() {
  for (skip_word(is_name_byte); !is_ascii(ahead()) && is_letter(first_character(rest()).code);
       skip_word(is_name_byte)) {
    position_ += first_character(rest()).length;
  }
  while (!is_ascii(ahead()) && subscript_value(first_character(rest()).code) != 0) position_ += 3;
  if (text_[position_ - 1] == '_' && skip_index(true)) return;
  while (ahead() != '{' && skip_index(ahead() == '[')) {
  }
}

Symbol Lexer::scan_symbol() {
  const char c = text_[position_++];
  if (c == '+') return Symbol::plus;
  if (c == '-') return Symbol::minus;
  if (c == '^') return Symbol::power;
  if (c == '/') return Symbol::divide;
  if (c == '*' && ahead() != '*') return Symbol::times;
  if (c == '*') return ++position_, Symbol::power;
  if (c == ',' || c == ';') return Symbol::separator;
  if (is_opening(c)) return Symbol::open;
  if (is_closing(c)) return Symbol::close;
  --position_;
  for (const auto& [spelling, symbol] : spellings) {
    if (rest().starts_with(spelling)) return position_ += spelling.size(), symbol;
  }
  const auto raised = [&] { return superscript_value(first_character(rest()).code) != 0; };
  const Symbol symbol = raised() ? Symbol::superscript : Symbol::other;
  do {
    position_ += first_character(rest()).length;
  } while (symbol == Symbol::superscript && raised());
  return symbol;
}

void Lexer::advance() {
  const size_t previous_end = position_;
  token_.starts_line = false;
  skip_space();
  const size_t start = position_;
  token_.spaced = start != previous_end;
  if (start == text_.size()) {
    token_.kind = Symbol::end;
    token_.text = {};
    return;
  }
  token_.line = line_;
  const char c = ahead();
  if (is_digit(c) || (c == '.' && is_digit(ahead(1)))) {
    token_.kind = Symbol::number;
    scan_number();
  } else if (is_name_byte(c) || (!is_ascii(c) && is_letter(first_character(rest()).code))) {
    token_.kind = Symbol::name;
    scan_name();
  } else if (c == '$' && ahead(1) == '.' && is_digit(ahead(2))) {
    token_.kind = Symbol::name;
    position_ += 2;
    skip_word(is_digit);
  } else {
    token_.kind = scan_symbol();
  }
  token_.text = text_.substr(start, position_ - start);
}

}  // namespace mpeval
