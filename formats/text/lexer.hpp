#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/place.hpp"

namespace mpeval {

enum class Symbol {
  end,
  number,
  name,
  /// A run of raised characters.
  superscript,
  plus,
  minus,
  times,
  divide,
  power,
  open,
  close,
  /// A comma, a semicolon, or Maxima's $.
  separator,
  /// = or :=
  equals,
  colon,
  other,
};

struct Token {
  Symbol kind = Symbol::end;
  /// As written. A name includes its index, and a name or a number may be wrapped over several lines.
  std::string_view text;
  size_t line = 0;
  /// Whether a line end without a backslash comes between the token before and this one.
  bool starts_line = false;
  /// Whether anything comes between them.
  bool spaced = false;
};

/// Cuts polynomials, elements and rings into tokens, and skips comments. A copy looks ahead.
class Lexer {
 public:
  /// With `e_is_name`, 2e3 is the number 2 and the name e3.
  Lexer(std::string_view text, Place start, bool e_is_name = false);

  const Token& peek() const { return token_; }
  bool at(Symbol kind) const { return token_.kind == kind; }
  bool at(std::string_view text) const { return token_.text == text; }
  bool at_operand() const { return at(Symbol::number) || at(Symbol::name) || at(Symbol::open); }
  Token take();
  /// Takes the next token if it is the given one.
  template <class Kind>
  bool accept(Kind kind) {
    if (!at(kind)) return false;
    take();
    return true;
  }
  void skip_rest_of_line();
  /// Has this lexer and its copies list the comments whose mark could also continue an expression.
  void watch_comments(std::vector<Token>& comments) { comments_ = &comments; }

  /// That of the next token, or at the end that of the last.
  Place place() const { return {file_, token_.line}; }
  /// The columns of blanks that start the next token's line.
  size_t indent() const { return indent_; }
  /// Whether the text just before it ends so.
  bool follows(std::string_view end) const { return text_.substr(0, position_ - token_.text.size()).ends_with(end); }
  /// Throws InputError for the next token.
  [[noreturn]] void fail_expecting(std::string_view expected) const;

 private:
  void advance();
  void skip_space();
  bool skip_comment();
  bool at_fraction_bar() const;
  void start_line();
  void skip_word(bool (*belongs)(char));
  void scan_number();
  void scan_name();
  bool skip_index(bool commas);
  void skip_mathematica_suffix(std::string_view word);
  void move(size_t length);
  Symbol scan_symbol();
  char ahead(size_t offset = 0) const { return position_ + offset < text_.size() ? text_[position_ + offset] : '\0'; }
  std::string_view rest() const { return text_.substr(position_); }

  std::string_view text_;
  std::string_view file_;
  size_t position_ = 0;
  size_t line_;
  size_t indent_ = 0;
  bool e_is_name_;
  Token token_;
  std::vector<Token>* comments_ = nullptr;
};

/// Throws InputError for a // or -- within a line.
[[noreturn]] void refuse_operator_or_comment(std::string_view mark, Place place);

/// A token's text without the backslashes, line ends and spaces that wrap it.
std::string unwrapped(std::string_view text);

/// The same for a name, and x[1] for Subscript[x, 1].
std::string plain_name(std::string_view text);

}  // namespace mpeval
