#pragma once

#include "algebra/multimodular/stage.hpp"

namespace mpeval::multimodular {

/// A box or table beyond this is refused without being priced.
inline constexpr double largest_array_bytes = 0x1p50;

/// What the price of a stage depends on.
struct Problem {
  Extent extent;
  /// residue_bits() of the characteristic.
  double bits = 0;
  double polynomials = 1;
  double points = 0;
  Settings settings;
  /// Whether the characteristic is known to be a power of two, so that a mask reduces.
  bool masks = false;

  Problem with_bits(double other_bits) const { return {extent, other_bits, polynomials, points, settings}; }
  double words() const;
  /// Of a stored residue.
  double residue_bytes() const;
  double box_bytes() const { return extent.cells() * polynomials * residue_bytes(); }
  /// Those that the points keep busy.
  double threads() const;
  /// The time of so many multiply-adds at each point.
  double product_seconds(double per_point) const;
};

struct Cost {
  /// Why the stage cannot be built whatever the memory. Empty if it can.
  std::string refusal;
  double seconds = 0;
  /// Working memory with one table at a time: a fixed part, and a part per point.
  double bytes = 0;
  double point_bytes = 0;
  /// What keeping every table would add.
  double kept_bytes = 0;
  /// Whether there is a level of primes, which counts the box of coefficients that it is given.
  bool has_primes = false;

  double peak_bytes(double points) const { return bytes + points * point_bytes; }
};

/// Fewer points at once than `batch` where their rows would leave the second-level cache.
size_t batch_for(double words_per_point);

/// Of sum_from_remainders(), and of hasse_derivatives(), for so many orders.
Cost cost_of_sum(const Problem& problem, double orders);
double hasse_derivatives_seconds(const Problem& problem, double orders);

/// Of a DerivativeTable on so many nodes, from which each point reads one cell.
Cost cost_of_table(const Problem& problem, double nodes, size_t bound);
Cost cost_by_grid(const Problem& problem, double base, size_t order);

/// `price` is for the problem modulo a power of a prime. It is called for about `samples` primes.
Cost cost_by_remainders(const Problem& problem, double value_bits, Moduli moduli, size_t samples,
                        const std::function<Cost(const Problem&, double prime)>& price);
/// The samples for a level with `depth` - 1 more below it, so that pricing the tree stays quick.
inline size_t samples_at(std::uint64_t depth) { return depth == 1 ? 12 : 2; }

/// Per point, of lifting its coordinates and projecting its values.
double lifting_seconds(const Problem& problem, const RingSpec& ring);
/// `price` is for a stage over some Z/r, given the bits of its values over the integers.
Cost cost_over_integers(const Problem& problem, const RingSpec& ring,
                        const std::function<Cost(const Problem&, double value_bits)>& price);

}  // namespace mpeval::multimodular
