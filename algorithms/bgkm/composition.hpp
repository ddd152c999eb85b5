#pragma once

#include <functional>

#include "core/algorithm.hpp"

// The paper's Corollary 2.4.
namespace mpeval::bgkm {

/// As compose_modulo(), by evaluation and interpolation. A field with too few nodes is extended. `evaluator` gives the
/// algorithm for the job that this leads to, or throws. Throws LimitError if the nodes do not differ by units.
std::vector<Terms> compose_by_evaluation(const Polynomials& outer, const std::vector<Terms>& inner,
                                         const std::vector<Word>& tail,
                                         const std::function<Algorithm(const Shape&)>& evaluator,
                                         const Settings& settings, Details& details);

}  // namespace mpeval::bgkm
