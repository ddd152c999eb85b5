#pragma once

#include <string_view>

#include "core/algorithm.hpp"

namespace mpeval {

/// The algorithm of that name, or for "auto" the one predicted to be fastest within the memory limit.
/// Throws InputError for an unknown name, and LimitError if the algorithm does not apply or fit.
const Algorithm& plan(std::string_view name, const Shape& shape, const Settings& settings);

}  // namespace mpeval
