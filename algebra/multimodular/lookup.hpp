#pragma once

#include "algebra/multimodular/taylor.hpp"

// Values from the derivatives at nearby small points: Algorithm 3 of Bhargava, Ghosh, Guo, Kumar and Umans, "Fast
// multivariate multipoint evaluation over all finite fields".
namespace mpeval::multimodular {

/// Z/n seen as Z/base^order, or a quotient of it. With order 1 the points must be below the base, and then the base
/// and n need not be related.
struct Radix {
  std::vector<Word> base;
  size_t order = 1;
};

/// Writes a row for each derivative and polynomial, at the `count` points from `first` on, whose remainders modulo the
/// base are in `near`, a row per variable.
using DerivativeSource = std::function<void(Word* rows, const Word* near, size_t first, size_t count)>;

/// f(a) is the sum of d_k f(a') (a - a')^k over the orders below radix.order, where a' is a modulo the base: any
/// higher power of a - a' is zero.
Table sum_from_remainders(const RingSpec& ring, const Radix& radix, const TaylorSum& sum, size_t polynomials,
                          const Table& points, const Context& context, const DerivativeSource& source);

/// Tabulates those derivatives on {0, ..., base - 1}^variables. With order 1 that is a table of values.
OwnedStage by_grid(const Box& f, const Radix& radix, const Context& context);

}  // namespace mpeval::multimodular
