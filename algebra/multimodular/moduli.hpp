#pragma once

#include <vector>

#include "core/ring_spec.hpp"

// How large a polynomial's integer values get, and the small moduli that determine them. Sizes are base-2 logarithms,
// so that a problem of any size can be priced and refused.
namespace mpeval::multimodular {

/// The monomials that polynomials may have.
struct Extent {
  std::vector<std::uint64_t> degrees;
  std::uint64_t total_degree = 0;

  size_t variables() const { return degrees.size(); }
  /// The number of monomials within the degrees.
  double cells() const;
  /// Bounds a value, given such bounds on the coefficients and the coordinates. A full box of the largest attains it.
  double value_bits(double coefficient_bits, double coordinate_bits) const;
};

/// log2(n - 1), for the words of n >= 2.
double residue_bits(const std::vector<Word>& n);

/// The powers p^exponent of the primes p that are 1 modulo `step`, in increasing order.
struct Moduli {
  std::uint64_t step = 1;
  size_t exponent = 1;

  /// The primes of the shortest run whose product passes twice 2^bits. Requires a sample() whose last entry fits().
  std::vector<Word> primes(double bits) const;
  Word power(Word prime) const;

  /// `count` primes near `prime`.
  struct Group {
    double prime;
    double count;
  };
  /// Stands for primes() in a cost model: up to `groups` groups, and then the largest prime alone. A long run is
  /// predicted by the prime number theorem, a little on the high side.
  std::vector<Group> sample(double bits, size_t groups) const;
  /// Whether a prime and its power are within the word arithmetic.
  bool fits(double prime) const;
};

}  // namespace mpeval::multimodular
