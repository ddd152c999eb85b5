#pragma once

#include "bench/harness/contenders.hpp"
#include "bench/harness/inputs.hpp"
#include "bench/harness/measurement.hpp"

namespace mpeval::bench {

/// Times and checks an outside program. It has no estimate, so it is stopped at the limit. `points` is the number that
/// an earlier round has settled, if there was one. Throws VerificationError for a wrong value, and SystemError if the
/// program fails.
Measurement measure_outside(const Contender& contender, Inputs& inputs, std::optional<size_t> points,
                            const Conditions& conditions);

}  // namespace mpeval::bench
