#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/algorithm.hpp"

namespace mpeval {

/// The algorithms that come with mpeval. "auto" chooses among these alone.
std::span<const Algorithm> catalog();

/// Lists a copy of the entry and of its texts, which keeps its address until the program ends. Any thread may call it
/// at any time. Throws InputError if the name is taken, or if it or a phase's is malformed.
const Algorithm& register_entry(const Algorithm& entry);

/// The catalog, and then the registered entries in the order of their registration.
std::vector<const Algorithm*> all_entries();

/// One of all_entries(). Throws InputError, with the names that exist, if there is none of this name.
const Algorithm& find_algorithm(std::string_view name);

}  // namespace mpeval
