#pragma once

#include <string_view>

#include "formats/scope.hpp"

namespace mpeval {

/// For a text whose variables were not declared: throws InputError if one of its names may be a product of others.
void refuse_possible_products(const Scope& scope, std::string_view generator, bool may_be_short, std::string_view file);

}  // namespace mpeval
