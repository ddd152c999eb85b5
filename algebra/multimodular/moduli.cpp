#include "algebra/multimodular/moduli.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "algebra/rings/primes.hpp"
#include "core/checkpoint.hpp"
#include "core/sizes.hpp"

namespace mpeval::multimodular {
namespace {

/// Every job's plan lists runs of primes, nearly all within this sieve.
constexpr auto sieved_out = [] {
  std::array<bool, 1 << 14> is_composite{true, true};
  for (size_t p = 2; p * p < is_composite.size(); ++p) {
    if (is_composite[p]) continue;
    for (size_t n = p * p; n < is_composite.size(); n += p) is_composite[n] = true;
  }
  return is_composite;
}();

/// Euler's function, or n itself where factoring it would take long.
double totient(std::uint64_t n) {
  double count = n;
  if (n >> 24 != 0) return count;
  for (const size_t p : prime_factors(n)) count -= count / p;
  return count;
}

}  // namespace

double Extent::cells() const {
  double count = 1;
  for (const std::uint64_t degree : degrees) count *= degree + 1.0;
  return count;
}

double Extent::value_bits(double coefficient_bits, double coordinate_bits) const {
  const double ratio = std::exp2(-coordinate_bits);
  double whole_box = 0;
  double by_total_degree = total_degree * coordinate_bits;
  for (const std::uint64_t degree : degrees) {
    // 1 + x + ... + x^degree, divided by its last term.
    const double series = ratio == 1 ? degree + 1.0 : (1 - std::pow(ratio, degree + 1.0)) / (1 - ratio);
    whole_box += degree * coordinate_bits + std::log2(series);
    by_total_degree += std::log2(degree + 1.0);
  }
  return coefficient_bits + std::min(whole_box, by_total_degree);
}

double residue_bits(const std::vector<Word>& n) {
  if (n.size() == 1) return std::log2(n[0] - 1);
  return 64.0 * (n.size() - 1) + std::log2(n.back() + 0x1p-64 * n[n.size() - 2]);
}

std::vector<Word> Moduli::primes(double bits) const {
  // The margin is far above the rounding errors of the logarithms.
  const double needed = (bits + 1) * (1 + 1e-9);
  std::vector<Word> run;
  double reached = 0;
  for (Word n = step + 1; reached <= needed; n += step) {
    checkpoint(term_work);
    if (n < sieved_out.size() ? sieved_out[n] : !is_small_prime(n)) continue;
    run.push_back(n);
    reached += exponent * std::log2(n);
  }
  return run;
}

Word Moduli::power(Word prime) const {
  Word product = 1;
  for (size_t i = 0; i < exponent; ++i) product *= prime;
  return product;
}

std::vector<Moduli::Group> Moduli::sample(double bits, size_t groups) const {
  const double logarithm = (bits + 1) * std::numbers::ln2 / exponent;
  // A run is listed while that takes microseconds.
  constexpr double longest_listed = 600;
  constexpr std::uint64_t longest_step = 4096;
  std::vector<Group> result;
  if (logarithm < longest_listed && step < longest_step) {
    const std::vector<Word> run = primes(bits);
    const size_t others = run.size() - 1;
    const size_t size = ceil_divide(others, groups);
    for (size_t first = 0; first < others; first += size) {
      const size_t count = std::min(size, others - first);
      result.push_back({static_cast<double>(run[first + count / 2]), static_cast<double>(count)});
    }
    result.push_back({static_cast<double>(run.back()), 1});
    return result;
  }
  // The logarithms of the primes up to x in the progression sum to about x / totient(step), less a square root.
  constexpr double roots_to_spare = 3;
  const double reach = logarithm + roots_to_spare * std::sqrt(logarithm);
  const double largest = totient(step) * reach;
  for (size_t i = 0; i < groups; ++i) {
    const double prime = largest * (i + 0.5) / groups;
    result.push_back({prime, logarithm / groups / std::log(prime)});
  }
  result.push_back({largest, 1});
  return result;
}

/// One bit is to spare in each, since a sample may fall short of the truth.
bool Moduli::fits(double prime) const { return prime < 0x1p30 && exponent * std::log2(prime) < 62; }

}  // namespace mpeval::multimodular
