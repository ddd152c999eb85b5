#pragma once

#include <string>
#include <string_view>

#include "algebra/kernels/costs.hpp"

// The file of measured costs. Each line is a name and a value: `processor`, and LEVEL.COST for each cost of each level
// that this processor runs. Blank lines, and lines that start with #, are skipped.
namespace mpeval {

std::string format_costs(const CostTable& table);

/// Throws InputError, with the name of the file and the cause, unless the text has all the costs, each once and
/// plausible, and is for this processor. Levels that it does not run keep their built-in costs.
CostTable parse_costs(std::string_view text, std::string_view file);

}  // namespace mpeval
