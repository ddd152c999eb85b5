#pragma once

#include <vector>

#include "formats/text/lexer.hpp"
#include "formats/text/scope.hpp"

namespace mpeval {

/// Judges the comments that Lexer::watch_comments() has collected. One that is arithmetic in the text's own names
/// throws InputError, and the first that is not plainly prose draws a warning.
void check_comments(const std::vector<Token>& comments, const Scope& scope, std::string_view file,
                    const NoteHandler& on_warning);

}  // namespace mpeval
