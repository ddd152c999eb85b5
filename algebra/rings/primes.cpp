#include "algebra/rings/primes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/sizes.hpp"

namespace mpeval {

Residue power_mod(Residue base, Word exponent, Residue p) {
  Residue power = 1;
  for (; exponent != 0; exponent /= 2, base = multiply_mod(base, base, p)) {
    if (exponent % 2 == 1) power = multiply_mod(power, base, p);
  }
  return power;
}

/// Jaeschke, "On strong pseudoprimes to several bases": no composite below 2^32 passes the bases 2, 7 and 61.
bool is_small_prime(Residue n) {
  if (n < 2 || n % 2 == 0) return n == 2;
  const int twos = std::countr_zero(n - 1);
  for (const Residue base : {2, 7, 61}) {
    Residue x = power_mod(base, (n - 1) >> twos, n);
    if (base % n == 0 || x == 1) continue;
    for (int i = 1; i < twos && x != n - 1; ++i) x = multiply_mod(x, x, n);
    if (x != n - 1) return false;
  }
  return true;
}

std::vector<size_t> prime_factors(size_t n) {
  std::vector<size_t> primes;
  for (size_t p = 2; p * p <= n; ++p) {
    if (n % p == 0) primes.push_back(p);
    while (n % p == 0) n /= p;
  }
  if (n > 1) primes.push_back(n);
  return primes;
}

std::vector<Residue> choose_primes(double bits, unsigned most_bits, Word order, Word least) {
  const Word step = std::max<Word>(order, 2);
  const Word top = Word{1} << most_bits;
  least = std::max<Word>(least, 2);
  const auto collect = [&](Word start, Word increment) {
    std::vector<Residue> primes;
    double reached = 0;
    for (Word n = start; n > least && n < top && reached <= bits; n += increment) {
      if (!is_small_prime(n)) continue;
      primes.push_back(n);
      reached += std::log2(n);
    }
    return reached > bits ? primes : std::vector<Residue>();
  };
  std::vector<Residue> largest = collect(top - step + 1, -step);
  if (largest.empty()) return largest;
  const auto even_share = static_cast<Word>(std::exp2(bits / largest.size()));
  std::vector<Residue> smallest = collect(round_up(std::max(even_share, least), step) + 1, step);
  return smallest.empty() ? largest : smallest;
}

}  // namespace mpeval
