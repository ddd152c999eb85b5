#pragma once

#include <optional>

#include "algebra/rings/arithmetic.hpp"
#include "core/polynomials.hpp"
#include "mpeval/options.hpp"

namespace mpeval {

/// The coefficients of a polynomial in one variable below its leading one, divided by that. Nothing if the
/// polynomial is zero or that coefficient is no unit. Throws LimitError if they would pass `memory` bytes.
std::optional<std::vector<Word>> monic_tail(const Arithmetic& ring, const Terms& polynomial, std::uint64_t memory);

/// f(g_1, ..., g_n) modulo h for each f, by baby and giant steps. `inner` has a polynomial in one variable, of any
/// degree, for each variable of the f; `tail` is h's monic_tail(), and not empty. Adds what it chose to `details`.
/// Throws LimitError, before the work, if that would pass `memory` bytes.
std::vector<Terms> compose_modulo(const SharedArithmetic& ring, const std::vector<Terms>& outer,
                                  const std::vector<Terms>& inner, const std::vector<Word>& tail, std::uint64_t memory,
                                  Details& details);

}  // namespace mpeval
