#include "algebra/expansion/products.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <deque>
#include <map>
#include <utility>

#include "algebra/expansion/kronecker.hpp"

namespace mpeval {
namespace {

/// C(a + b, a), or something above 10^18.
double binomial(double a, double b) {
  double result = 1;
  for (size_t i = 1; i <= std::min(a, b) && result < 1e18; ++i) result *= (std::max(a, b) + i) / i;
  return result;
}

struct Extent {
  /// A bound on the number of terms.
  double terms;
  /// The monomials within the degree in each variable.
  double box;
  /// The work of the last step of each power, if it is done pair by pair.
  double pair_work;
};

/// The terms are at most the choices of a term per factor, the box, and the monomials within the total degree.
Extent extent_of(const std::vector<Factor>& factors) {
  double choices = 1;
  double total = 0;
  double pair_work = 0;
  std::map<size_t, double> degrees;
  for (const auto& [base, exponent] : factors) {
    const double terms = binomial(exponent, base.size() - 1.0);
    choices *= terms;
    if (exponent > 1)
      pair_work += std::min(std::pow(binomial(exponent / 2.0, base.size() - 1.0), 2), terms * exponent / 2);
    std::uint64_t largest = 0;
    for (size_t i = 0; i < base.size(); ++i) largest = std::max(largest, total_degree(base.monomial(i)));
    total += static_cast<double>(largest) * exponent;
    for (const auto& [variable, degree] : degrees_of(base)) degrees[variable] += static_cast<double>(degree) * exponent;
  }
  double box = 1;
  for (const auto& [variable, degree] : degrees) box *= degree + 1;
  return {std::min({choices, box, binomial(total, degrees.size())}), box, pair_work};
}

class Multiplier {
 public:
  /// A product that is `oversized` by its bound gets a short trial, since (x+y)^1024 has two terms in characteristic 2.
  Multiplier(const ElementCodec& codec, std::uint64_t memory, Budget& budget, bool oversized)
      : codec_(codec),
        memory_(memory),
        budget_(budget),
        allowance_(oversized ? 1 << 20 : most_expansion_work),
        term_cost_(term_cost(codec_.width())) {}

  SparseSum multiply(const SparseSum& a, const SparseSum& b) {
    const double work = cost(a, b);
    if ((allowance_ -= work) < 0) {
      throw ExpansionLimit(
          "this product or power is too large to expand: the limits are 2^22 terms, 2^28 products of terms and the "
          "memory");
    }
    budget_.spend(work);
    return work < pair_cost(a, b) ? kronecker_product(codec_, a, b) : multiply_pairs(a, b);
  }

  /// Doubles the exponent by squaring, unless multiplying by a short base again and again is cheaper.
  SparseSum raise(const SparseSum& base, std::uint64_t exponent) {
    SparseSum result = base;
    for (int bit = std::bit_width(exponent) - 2; bit >= 0; --bit) {
      const std::uint64_t reached = exponent >> (bit + 1);
      std::uint64_t steps = exponent >> bit & 1;
      if (cost(result, result) <= 3.0 * reached * pair_cost(result, base)) {
        result = multiply(result, result);
      } else {
        steps += reached;
      }
      for (; steps > 0; --steps) result = multiply(result, base);
    }
    return result;
  }

 private:
  double pair_cost(const SparseSum& a, const SparseSum& b) const { return term_cost_ * a.size() * b.size(); }

  /// A byte of Kronecker's product takes about a quarter of the time of a pair of terms, and 8 bytes of GMP's memory.
  double cost(const SparseSum& a, const SparseSum& b) const {
    if (std::min(a.size(), b.size()) <= 4) return pair_cost(a, b);
    const double bytes = kronecker_bytes(codec_, a, b);
    return bytes > std::min(0x1p28, memory_ / 16.0) ? pair_cost(a, b) : std::min(pair_cost(a, b), bytes / 4);
  }

  SparseSum multiply_pairs(const SparseSum& a, const SparseSum& b) {
    SparseSum product(codec_);
    std::vector<Power> monomial;
    Element coefficient(codec_.width());
    for (size_t i = 0; i < a.size(); ++i) {
      size_t powers = 0;
      for (size_t j = 0; j < b.size(); ++j) {
        codec_.arithmetic().multiply(coefficient.data(), a.coefficient(i), b.coefficient(j), 1);
        multiply_monomials(monomial, a.monomial(i), b.monomial(j));
        product.add(monomial, coefficient.data());
        powers += monomial.size();
      }
      budget_.spend(powers / 8.0);
    }
    return without_zeros(std::move(product));
  }

  SparseSum without_zeros(SparseSum sum) const {
    size_t zeros = 0;
    for (size_t i = 0; i < sum.size(); ++i) zeros += codec_.is_zero(sum.coefficient(i)) ? 1 : 0;
    if (zeros == 0) return sum;
    SparseSum kept(codec_);
    for (size_t i = 0; i < sum.size(); ++i) {
      if (!codec_.is_zero(sum.coefficient(i))) kept.add(sum.monomial(i), sum.coefficient(i));
    }
    return kept;
  }

  const ElementCodec& codec_;
  double memory_;
  Budget& budget_;
  double allowance_;
  double term_cost_;
};

}  // namespace

SparseSum expand_product(const ElementCodec& codec, std::vector<Factor> factors, std::uint64_t memory, Budget& budget) {
  const Extent extent = extent_of(factors);
  const double term_bytes = 256 + 32.0 * codec.width();
  // A box of 2^26 monomials is too large for Kronecker's product.
  const bool too_slow = extent.box > 0x1p26 && extent.pair_work > most_expansion_work;
  Multiplier multiplier(codec, memory, budget,
                        too_slow || extent.terms > most_expanded_terms || extent.terms * term_bytes > memory);
  std::deque<SparseSum> queue;
  for (Factor& factor : factors) {
    queue.push_back(factor.exponent == 1 ? std::move(factor.base) : multiplier.raise(factor.base, factor.exponent));
  }
  // A balanced tree suits Kronecker's product. Pair by pair, it is cheaper to keep one operand short.
  const bool balanced = extent.box <= 8 * extent.terms;
  while (queue.size() > 1) {
    SparseSum product = multiplier.multiply(queue[0], queue[1]);
    queue.erase(queue.begin(), queue.begin() + 2);
    queue.insert(balanced ? queue.end() : queue.begin(), std::move(product));
  }
  return std::move(queue.front());
}

}  // namespace mpeval
