#pragma once

#include <initializer_list>
#include <string>

#include "core/ring_spec.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bench {

inline RingSpec binary_field(size_t degree, std::initializer_list<size_t> lower_exponents) {
  std::vector<Word> modulus(degree);
  for (const size_t exponent : lower_exponents) modulus[exponent] = 1;
  return {{2}, modulus, "a", true};
}

/// The rings that the sweeps use.
inline RingSpec ring_named(const std::string& name) {
  constexpr Word ones = ~Word{0};
  if (name == "GF(2^8)") return binary_field(8, {4, 3, 2, 0});
  if (name == "GF(2)[a]/(a^64+a^4+a^3+a+1)") return binary_field(64, {4, 3, 1, 0});
  if (name == "GF(2)[a]/(a^128+a^7+a^2+a+1)") return binary_field(128, {7, 2, 1, 0});
  if (name == "GF(2013265921)[a]/(a^4-11)") return {{2013265921}, {2013265921 - 11, 0, 0, 0}, "a", true};
  if (name == "GF(2^255-19)") return {{ones - 18, ones, ones, ones >> 1}, {}, "", true};
  for (const Word prime : {2, 31, 65537, 998244353}) {
    if (name == "GF(" + std::to_string(prime) + ")") return {{prime}, {}, "", true};
  }
  throw InputError("unknown ring " + name);
}

}  // namespace mpeval::bench
