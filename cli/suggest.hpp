#pragma once

#include <string>
#include <vector>

namespace mpeval::cli {

/// The end of a message about a mistyped word: "; did you mean X?" if a choice is near, and else all the choices.
std::string suggest(const std::string& word, const std::vector<std::string>& choices);

}  // namespace mpeval::cli
