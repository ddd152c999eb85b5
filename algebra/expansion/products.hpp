#pragma once

#include <vector>

#include "algebra/expansion/sparse_sum.hpp"

namespace mpeval {

/// The terms that one product or power of sums may expand to. docs/formats.md states both limits.
inline constexpr size_t most_expanded_terms = size_t{1} << 22;
/// The products of two terms, or their like in time, that expanding one text may take.
inline constexpr double most_expansion_work = 1 << 28;

/// A sum raised to an exponent of at least 1.
struct Factor {
  SparseSum base;
  std::uint64_t exponent;
};

/// The work of a product of two terms whose coefficients have so many words.
inline double term_cost(double width) { return 1 + width * width / 16; }

/// The work that expanding one text may still take, counted in products of two terms.
class Budget {
 public:
  /// Throws ExpansionLimit when it runs out.
  void spend(double work) {
    if ((left_ -= work) < 0)
      throw ExpansionLimit("expanding this text takes more than the limit of 2^28 products of terms");
  }

 private:
  double left_ = most_expansion_work;
};

/// Multiplies out one or more factors. Throws ExpansionLimit at once if the result is too large, or would pass `memory`
/// bytes.
SparseSum expand_product(const ElementCodec& codec, std::vector<Factor> factors, std::uint64_t memory, Budget& budget);

}  // namespace mpeval
