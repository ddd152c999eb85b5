#pragma once

#include <map>
#include <string>
#include <string_view>

#include "bench/harness/sweep.hpp"

// The format is described in docs/sweeps.md.
namespace mpeval::bench {

/// The files of bench/sweeps by their names, which the build compiles in.
const std::map<std::string, std::string_view>& built_in_sweeps();

/// Throws InputError, with the file and the line, for a mistake.
Sweep parse_sweep(std::string_view text, const std::filesystem::path& file);

/// The built-in sweep of that name, or else the one in that file.
Sweep find_sweep(const std::string& name_or_file);

}  // namespace mpeval::bench
