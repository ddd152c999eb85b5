#pragma once

#include <NTL/ZZ.h>

#include <optional>
#include <string>
#include <vector>

#include "core/ring_spec.hpp"

namespace mpeval {

/// Z/r, for r >= 2.
RingSpec integers_modulo(const NTL::ZZ& r);

/// base[generator]/(m), where base is some Z/r, and `digits` are the coefficients of m below its leading 1: at least
/// one, each in [0, r), the constant first.
RingSpec extend_ring(const RingSpec& base, const std::vector<NTL::ZZ>& digits, std::string generator);

/// The Baillie-PSW test: proved below 2^64, and without a known exception above.
bool is_prime(const NTL::ZZ& n);

struct PrimePower {
  NTL::ZZ prime;
  long exponent;
};

std::optional<PrimePower> as_prime_power(const NTL::ZZ& n);

}  // namespace mpeval
