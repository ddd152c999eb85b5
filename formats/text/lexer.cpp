#include "formats/text/lexer.hpp"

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

constexpr std::string_view subscript_word = "Subscript";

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

std::string plain_name(std::string_view text) {
  std::string name = unwrapped(text);
  const size_t open = subscript_word.size();
  if (!name.starts_with(subscript_word) || byte_at(name, open) != '[') return name;
  const size_t comma = name.find(',');
  const std::string base = name.substr(open + 1, comma - open - 1);
  const bool is_subscript = comma != std::string::npos && is_ascii_letter(byte_at(base, 0)) && base != subscript_word &&
                            std::ranges::all_of(base, is_name_byte) && is_digit(byte_at(name, comma + 1)) &&
                            name.find_first_not_of("0123456789,", comma) == name.size() - 1 && name.back() == ']';
  return is_subscript ? base + '[' + name.substr(comma + 1) : name;
}

void refuse_operator_or_comment(std::string_view mark, Place place) {
  place.fail(quote(mark) + " may be an operator or start a comment; use # for a comment" +
             (mark == "//" ? ", and / to divide" : ""));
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
    token_.starts_line = token_.starts_line || rest().substr(0, end - position_).find('\n') != std::string_view::npos;
    move(end + 2 - position_);
    return true;
  }
  // Within an expression, // may be a division, -- two signs, \\ a line break of TeX, and #1 a slot of Mathematica.
  const bool between = token_.starts_line || token_.kind == Symbol::end || token_.kind == Symbol::separator;
  const bool doubled = first == second;
  const bool operator_like = doubled && (first == '/' || (first == '-' && is_blank(ahead(2))));
  if (first != '#' && !operator_like && !(doubled && first == '\\') && !(between && first == '%' && is_blank(second))) {
    return false;
  }
  if (operator_like && !between) {
    if (at_fraction_bar()) return false;
    if (is_digit(ahead(2)) || ahead(2) == '(' || !reads_as_prose(rest().substr(2))) {
      refuse_operator_or_comment(rest().substr(0, 2), {file_, line_});
    }
  }
  const std::string_view comment = rest().substr(0, rest().find('\n'));
  if (comments_ != nullptr && !between && (first != '#' || is_digit(second)) &&
      (comments_->empty() || comments_->back().text.data() < comment.data())) {
    comments_->push_back({Symbol::other, comment, line_});
  }
  position_ += comment.size();
  return true;
}

/// Julia writes a fraction as 2//3.
bool Lexer::at_fraction_bar() const {
  return rest().starts_with("//") && token_.kind == Symbol::number && token_.text.end() == rest().begin() &&
         is_digit(ahead(2));
}

void Lexer::move(size_t length) {
  if (line_ != 0) line_ += std::ranges::count(rest().substr(0, length), '\n');
  position_ += length;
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

/// Skips a bracket that holds only a number, or with `commas` a list of them. GAP wraps a line even there.
bool Lexer::skip_index(bool commas) {
  const auto is_wrap = [&](size_t at) { return ahead(at) == '\\' && ahead(at + 1) == '\n'; };
  const size_t open = is_wrap(0) ? 2 : 0;
  if (!is_opening(ahead(open))) return false;
  bool has_digit = false;
  size_t length = open + 1;
  for (;; ++length) {
    const char c = ahead(length);
    if (is_wrap(length)) {
      ++length;
    } else if (is_digit(c)) {
      has_digit = true;
    } else if (!commas || (c != ' ' && c != '\n' && (c != ',' || !has_digit))) {
      break;
    }
  }
  if (!has_digit || ahead(length) != closing_of(ahead(open))) return false;
  move(length + 1);
  return true;
}

/// Subscript[x, 1] is one name, and so is the label Out[3]//InputForm.
void Lexer::skip_mathematica_suffix(std::string_view word) {
  if (word == subscript_word && ahead() == '[') {
    constexpr size_t longest = 256;
    const std::string_view bracket = rest().substr(0, rest().substr(0, longest).find(']') + 1);
    const std::string whole = std::string(word) + std::string(bracket);
    if (plain_name(whole) != unwrapped(whole)) move(bracket.size());
  } else if (word.starts_with("Out[") && rest().starts_with("//")) {
    if (rest().starts_with("//MatrixForm") || rest().starts_with("//TableForm")) {
      Place{file_, line_}.fail("this is a two-dimensional display; print it with InputForm");
    }
    position_ += 2;
    skip_word(is_name_byte);
  }
}

void Lexer::scan_name() {
  const size_t start = position_;
  for (skip_word(is_name_byte); !is_ascii(ahead()) && is_letter(first_character(rest()).code);
       skip_word(is_name_byte)) {
    position_ += first_character(rest()).length;
  }
  while (!is_ascii(ahead()) && subscript_value(first_character(rest()).code) != 0) position_ += 3;
  if (text_[position_ - 1] == '_' && skip_index(true)) return;
  const auto opening = [&] { return ahead() == '\\' ? ahead(2) : ahead(); };
  while ((opening() == '[' || opening() == '(') && skip_index(opening() == '[')) {
  }
  if (ahead() == '.' && is_digit(ahead(1))) {
    position_ += 2;
    Place{file_, line_}.fail(quote(text_.substr(start, position_ - start)) +
                             " is no name; if it is Magma's, replace it with that of a variable or of the generator");
  }
  if (text_[start] == 'S' || text_[start] == 'O') skip_mathematica_suffix(text_.substr(start, position_ - start));
}

Symbol Lexer::scan_symbol() {
  const char c = text_[position_++];
  if (c == '+') return Symbol::plus;
  if (c == '-') return Symbol::minus;
  if (c == '^') return Symbol::power;
  if (c == '/') return position_ += ahead() == '/' ? 1 : 0, Symbol::divide;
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
