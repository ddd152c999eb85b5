#pragma once

#include "engine/planner.hpp"

namespace mpeval {

/// The rewrite for a few terms that lie far beyond the others, and would hide that those are dense: each kind gets the
/// algorithm that suits it. Returns `whole`, the planner's choice for the polynomials as they are, unless that is
/// predicted to be slower. The schedule then names the algorithm of the dense terms.
Schedule with_far_terms_apart(Schedule whole, const Planner& planner, const Polynomials& polynomials);

}  // namespace mpeval
