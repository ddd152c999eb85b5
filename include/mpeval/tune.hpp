#pragma once

#include <filesystem>
#include <optional>

// Predictions rest on a table of what each kernel costs. It is built in, unless the *tuning file* holds one for this
// processor. That file is the one that the environment's MPEVAL_TUNING names, where "none" means no file, or else
// mpeval/costs.txt in $XDG_CONFIG_HOME or ~/.config. A process reads it once. Results never depend on it.
namespace mpeval {

/// Measures this machine for a few seconds, and writes the costs, whole or not at all, to `file` or else to the tuning
/// file. Returns the file written. Throws InputError, before it measures, if there is none that it can write.
std::filesystem::path tune(const std::filesystem::path& file = {});

/// The file whose costs this process uses, or nothing if it uses the built-in ones.
std::optional<std::filesystem::path> tuning_in_use();

}  // namespace mpeval
