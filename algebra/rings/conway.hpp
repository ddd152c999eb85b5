#pragma once

#include <NTL/ZZ.h>

#include <optional>
#include <vector>

namespace mpeval {

/// The coefficients below the leading 1, the constant first, of the Conway polynomial of GF(p^k), for a prime p and
/// k >= 2. Known here: every field of up to 2^64 elements with p < 256, GF(2^k) for k <= 92 and many k up to 409, and
/// GF(3^k) for most k up to 80.
std::optional<std::vector<NTL::ZZ>> conway_polynomial(const NTL::ZZ& p, long k);

}  // namespace mpeval
