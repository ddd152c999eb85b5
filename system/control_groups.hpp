#pragma once

#include <cstdint>
#include <filesystem>

// The limits that Linux's control groups, of version 1 or 2, set on this process. Each is the least over its group and
// that group's ancestors, or 2^64 - 1 if there is none. `root` is the folder that holds proc/ and sys/.
namespace mpeval {

/// The bytes past which the process would be killed, or slowed to a crawl.
std::uint64_t control_group_memory(const std::filesystem::path& root = "/");

/// The quota of processor time, in processors and rounded up.
std::uint64_t control_group_processors(const std::filesystem::path& root = "/");

}  // namespace mpeval
