#pragma once

#include <span>
#include <string_view>

#include "core/algorithm.hpp"

namespace mpeval {

/// Every algorithm. Tests, sweeps, the planner and `mpeval algorithms` all walk this list.
std::span<const Algorithm> catalog();

/// Throws InputError, with the names that exist, if there is none of this name.
const Algorithm& find_algorithm(std::string_view name);

}  // namespace mpeval
