#pragma once

#include <cstdint>

namespace mpeval {

/// Most of the least of the machine's memory, the control group's limit and the process's limits.
std::uint64_t default_memory();

/// The processors that this process may use, by its affinity and its control group.
unsigned default_threads();

}  // namespace mpeval
