#pragma once

#include <vector>

#include "formats/context.hpp"
#include "formats/limits.hpp"
#include "formats/sparse_sum.hpp"

namespace mpeval {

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
  /// Throws LimitError when it runs out.
  void spend(double work, Place place) {
    if ((left_ -= work) < 0) place.refuse("expanding this text takes more than the limit of 2^28 products of terms");
  }

 private:
  double left_ = limits::expansion_work;
};

/// Multiplies out one or more factors. Throws LimitError at once if the result is too large.
SparseSum expand_product(std::vector<Factor> factors, const ReadContext& context, Budget& budget, Place place);

}  // namespace mpeval
