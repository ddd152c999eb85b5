#pragma once

#include "mpeval/options.hpp"
#include "mpeval/polynomial.hpp"

namespace mpeval {

/// f(g1, ..., gn) modulo h, for each polynomial of f. `inner` holds a g per variable of f, in their order. The g and
/// h are in one variable, and h's leading coefficient must be a unit. The algorithm "auto" takes baby and giant steps
/// on one thread. Any other evaluates f at the values of the g on enough nodes, and interpolates; it needs a field, or
/// a ring in which those nodes differ by units.
/// Verifying compares every coefficient with a sum of terms. Fills `statistics` if that is given.
Polynomial compose(const Polynomial& f, const Polynomial& inner, const Polynomial& modulus, const Options& options = {},
                   Statistics* statistics = nullptr);

/// f(l1, ..., ln) for each polynomial of f, in the variables of `forms`, which holds an l of degree at most 1 per
/// variable of f. Time and memory follow the number of monomials within the result's degrees, however sparse f is.
/// Of the options, it uses `memory` and `isa`.
Polynomial substitute(const Polynomial& f, const Polynomial& forms, const Options& options = {});

}  // namespace mpeval
