#pragma once

#include <optional>

#include "formats/tables/sheet.hpp"

namespace mpeval {

/// Whether the text starts like [[1, 2], ...], (1, 2), (1 : 2), <1, 2>, array([...]) or points = {...}.
bool is_bracketed_list(std::string_view text);
/// The same, after widening the window as far as that needs.
bool is_bracketed_list(TextWindow& window);

/// Walks the brackets and yields each innermost one's rows as text.
class BracketScanner {
 public:
  BracketScanner(std::string_view text, std::string_view file, size_t line = 1);

  /// The window must show the label and what follows it.
  explicit BracketScanner(TextWindow& window) : BracketScanner(window.text(), window.file()) { window_ = &window; }

  Place place() const { return place_; }
  /// The separator of a first row that has more cells than any point, and comes in pieces; else 0.
  char piece_separator() const { return piece_separator_; }
  /// Whether the row just read was the whole of an outermost bracket.
  bool is_outermost() const { return row_depth_ == 1 && !in_matrix_; }
  bool in_braces() const { return in_braces_; }

  std::optional<std::string_view> next();

 private:
  struct Bracket {
    char closing;
    size_t line;
    /// The brackets so far, without those of a word such as "array".
    size_t depth;
  };

  void move_to(std::string_view rest);
  bool extend_if(bool is_short);
  void refuse_width() const { place_.refuse("a point has more coordinates than the limit of 2^20"); }
  void open();
  void close();

  /// Up to a semicolon or the bracket's end. Afterwards place() is that of the row's last line. Empty if there is no
  /// row, or the window had to move.
  std::string_view take_row();

  /// Of a row that goes on past the window: its cells so far if it can only be a flat list, and else nothing.
  std::string_view take_piece();

  TextWindow* window_ = nullptr;
  char piece_separator_ = 0;
  std::string_view rest_;
  Place place_;
  std::vector<Bracket> open_;
  size_t row_depth_ = 0;
  bool in_row_ = false;
  bool in_matrix_ = false;
  bool in_braces_ = false;
};

}  // namespace mpeval
