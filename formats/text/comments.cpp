#include "formats/text/comments.hpp"

#include <utility>

#include "formats/characters.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

enum class Content { prose, doubtful, arithmetic };

Content judge(std::string_view words, const Scope& scope) {
  bool has_operand = false;
  bool has_stranger = false;
  try {
    Token previous;
    for (Lexer lexer(words, {}); !lexer.at(Symbol::end); previous = lexer.take()) {
      // TeX aligns a continued line with &, and Mathematica ends a function with it.
      if ((lexer.at(Symbol::other) && !lexer.at("&")) || lexer.at(Symbol::colon) || lexer.at(Symbol::equals)) {
        return Content::prose;
      }
      has_operand = has_operand || lexer.at_operand();
      has_stranger = has_stranger || (lexer.at(Symbol::name) && !scope.knows(lexer.peek().text));
      const bool two_words = previous.kind == Symbol::name || previous.kind == Symbol::number;
      if (has_stranger && two_words && lexer.peek().spaced && lexer.at_operand()) return Content::prose;
    }
  } catch (const InputError&) {
    return Content::prose;
  }
  return !has_operand ? Content::prose : has_stranger ? Content::doubtful : Content::arithmetic;
}

}  // namespace

void check_comments(const std::vector<Token>& comments, const Scope& scope, std::string_view file,
                    const NoteHandler& on_warning) {
  bool warned = false;
  for (const Token& comment : comments) {
    const std::string_view mark = comment.text.substr(0, comment.text.starts_with('#') ? 1 : 2);
    const Content content = judge(comment.text.substr(mark.size()), scope);
    const Place place{file, comment.line};
    if (content == Content::arithmetic && (mark == "//" || mark == "--")) refuse_operator_or_comment(mark, place);
    if (content != Content::prose && !std::exchange(warned, true)) {
      place.note(on_warning, "taking " + quote(trim(comment.text)) +
                                 " as a comment, though it may be part of the polynomial; '# ' always starts one");
    }
  }
}

}  // namespace mpeval
