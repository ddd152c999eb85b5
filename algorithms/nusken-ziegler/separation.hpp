#pragma once

#include "algorithms/nusken-ziegler/cost.hpp"
#include "algorithms/nusken-ziegler/partition.hpp"

namespace mpeval::nusken_ziegler {

/// A linear form u = x + sum of c_v x_v that tells the points of each block apart, with the blocks themselves.
struct Separation {
  Strategy strategy;
  Partition partition;
  /// The c_v over the strategy's ring, with 0 for x itself. Empty if u is just x.
  std::vector<Word> form;
};

/// The cheapest of the coordinates and of some forms, tried in a fixed order. The points must be distinct.
Separation separate(const Problem& problem, const Table& points);

/// The points over the separation's ring, with u in place of x.
Table shear_points(const Separation& separation, const Table& points);

/// The polynomials over that ring which have the same values at the sheared points.
std::vector<Terms> shear_polynomials(const Separation& separation, std::vector<Terms> polynomials,
                                     std::uint64_t memory);

}  // namespace mpeval::nusken_ziegler
