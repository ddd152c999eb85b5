#pragma once

namespace mpeval::cli {

inline constexpr char out_of_memory[] = "out of memory: the job is too large for what this process may use";

/// Sets what only a program may, and the library must leave alone: signals and the allocator.
void set_up_process();

}  // namespace mpeval::cli
