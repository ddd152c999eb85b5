#pragma once

#include <string>

#include "mpeval/progress.hpp"

namespace mpeval::cli {

/// Such as "12 ms" or "3.5 h".
std::string describe_seconds(double seconds);

/// Keeps a line of progress on standard error if that is a terminal, and is empty otherwise.
ProgressWatch::Handler terminal_progress();

}  // namespace mpeval::cli
