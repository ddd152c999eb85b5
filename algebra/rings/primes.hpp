#pragma once

#include <vector>

#include "algebra/kernels/tables.hpp"

// Scalar arithmetic modulo numbers of at most 2^31, for setting up tables.
namespace mpeval {

inline Residue multiply_mod(Word a, Word b, Residue p) { return static_cast<Residue>(a * b % p); }
Residue power_mod(Residue base, Word exponent, Residue p);
/// For a prime p that does not divide a.
inline Residue inverse_mod(Residue a, Residue p) { return power_mod(a, p - 2, p); }
inline Twiddle twiddle(Residue value, Residue p) { return {value, static_cast<Residue>((Word{value} << 32) / p)}; }

bool is_small_prime(Residue n);
/// The distinct ones, by trial division.
std::vector<size_t> prime_factors(size_t n);

/// Primes from `least` to about 2^most_bits that are 1 modulo `order` and whose product passes 2^bits: few, and then
/// small, since smaller ones need fewer limbs in a matrix product. Empty if there are not enough.
std::vector<Residue> choose_primes(double bits, unsigned most_bits, Word order, Word least);

}  // namespace mpeval
