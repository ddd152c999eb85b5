#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace mpeval::bench {

/// The sizes that a formula may name.
const std::vector<std::string>& size_names();

/// The value of a formula of a sweep's file, in which `size` gives each of size_names(). Throws InputError if the text
/// is no formula, or if a step has no finite value. The report reads the same language, and both are held to
/// bench/tests/formulas.csv.
double evaluate_formula(std::string_view text, const std::function<double(const std::string&)>& size);

}  // namespace mpeval::bench
