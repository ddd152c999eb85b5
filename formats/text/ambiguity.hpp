#pragma once

#include <string_view>

#include "formats/context.hpp"
#include "formats/text/scope.hpp"

namespace mpeval {

/// Once a text is parsed: throws InputError if one of its names may well have another meaning than the scope gave it,
/// and warns if it just may.
void check_meanings(const Scope& scope, std::string_view text, std::string_view file, const ReadContext& context);

}  // namespace mpeval
