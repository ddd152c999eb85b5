#include "formats/text/line_ends.hpp"

#include <string>
#include <utility>

namespace mpeval {
namespace {

const std::string remedy = "; a ';' after each polynomial settles it";

void keep_first(std::optional<Place>& first, const Lexer& lexer) {
  if (!first) first = lexer.place();
}

}  // namespace

void LineEnds::start(const Lexer& before, const Lexer& after, bool in_list) {
  const bool labelled = before.peek().text.data() != after.peek().text.data();
  if (std::exchange(ended_by_line_, false) && !is_wrapped_ && !labelled) {
    const bool indented = before.indent() > own_indent_;
    if (follows_label_ && (indented || before.at(Symbol::minus))) {
      // Macaulay2 wraps a string anywhere, even within a number.
      before.place().fail(
          "this line may continue the labelled polynomial above it, or start another; join the lines, "
          "or put a ';' after each polynomial");
    }
    if (indented) keep_first(started_indented_, before);
    if (before.at(Symbol::minus)) keep_first(started_by_minus_, before);
  }
  is_wrapped_ = separated_ || in_list;
  follows_label_ = labelled && !after.peek().starts_line;
  starts_with_plus_ = after.at(Symbol::plus);
  label_indent_ = before.indent();
  own_indent_ = after.indent();
}

bool LineEnds::ends_before(const Lexer& lexer) {
  if (lexer.at_operand() || lexer.at("%")) return ended_by_line_ = true;
  if (is_wrapped_) return false;
  const bool indented = lexer.indent() > label_indent_;
  if (lexer.at(Symbol::minus)) {
    if (!indented) return ended_by_line_ = true;
    Lexer ahead = lexer;
    ahead.take();
    if (!ahead.peek().spaced) keep_first(continued_by_minus_, lexer);
  } else if (lexer.at(Symbol::plus) || lexer.at(Symbol::times)) {
    (indented ? continued_indented_ : continued_flush_) = true;
    if (lexer.at(Symbol::plus) && starts_with_plus_ && !indented) keep_first(continued_by_plus_, lexer);
  }
  return false;
}

void LineEnds::conclude(const NoteHandler& on_warning) const {
  if (started_by_minus_ && continued_flush_) {
    started_by_minus_->fail("this line starts with '-', and may start a polynomial or continue one, as other lines do" +
                            remedy);
  }
  const auto warn = [&](const std::optional<Place>& place, const std::string& guess) {
    if (place) place->note(on_warning, guess + remedy);
  };
  warn(started_by_minus_, "taking a line that starts with '-' as a new polynomial, not as more of the one above");
  warn(started_indented_, "taking an indented line as a new polynomial, not as more of the one above");
  warn(continued_by_plus_, "taking a line that starts with '+' as more of the polynomial above, not as a new one");
  if (!continued_indented_) {
    warn(continued_by_minus_, "taking an indented line that starts with '-' as more of the polynomial above");
  }
}

}  // namespace mpeval
