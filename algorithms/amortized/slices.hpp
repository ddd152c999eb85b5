#pragma once

#include <functional>

#include "algorithms/amortized/reduction.hpp"
#include "core/polynomials.hpp"

namespace mpeval::amortized {

/// Writes the values of a polynomial in the variables of a scope.
using SliceEvaluator = std::function<void(Word* values, const NumberedTerms& slice)>;

/// Section 3.7: a polynomial's values from those of its *slices*, the coefficients of its monomials in the variables
/// outside the scope. Without such variables, it is its own only slice.
std::vector<Word> evaluate_by_slices(const Arithmetic& field, const Terms& terms, const PointRange& points,
                                     const Scope& scope, Dictionary& dictionary, const SliceEvaluator& evaluate);

}  // namespace mpeval::amortized
