#pragma once

#include <optional>

#include "formats/text/lexer.hpp"

namespace mpeval {

/// Decides which line ends outside brackets divide polynomials, and keeps track of the decisions that are guesses.
class LineEnds {
 public:
  /// With `separated`, the text has commas or semicolons, and a sign at the start of a line never starts a polynomial.
  explicit LineEnds(bool separated) : separated_(separated) {}

  /// Where a polynomial starts: `before` is at its label, if it has one, and `after` past that.
  void start(const Lexer& before, const Lexer& after, bool in_list);
  /// Whether the polynomial ends before the next token, which starts a line.
  bool ends_before(const Lexer& lexer);
  /// Warns of each kind of guess once. Throws InputError for one that the rest of the text speaks against.
  void conclude(const NoteHandler& on_warning) const;

 private:
  bool separated_;

  // Of the current polynomial.
  bool ended_by_line_ = false;
  bool is_wrapped_ = true;
  bool follows_label_ = false;
  bool starts_with_plus_ = false;
  size_t label_indent_ = 0;
  size_t own_indent_ = 0;

  /// Whether a line has gone on with + or *, indented or not.
  bool continued_indented_ = false;
  bool continued_flush_ = false;
  // The first line of each kind.
  std::optional<Place> started_by_minus_;
  std::optional<Place> started_indented_;
  std::optional<Place> continued_by_minus_;
  std::optional<Place> continued_by_plus_;
};

}  // namespace mpeval
