#pragma once

#include <limits>
#include <optional>

#include "algebra/multivariate/outline.hpp"
#include "algebra/rings/arithmetic.hpp"
#include "core/algorithm.hpp"

namespace mpeval::nusken_ziegler {

/// There are too few 30-bit primes with the roots of unity for longer blocks.
inline constexpr size_t largest_block = size_t{1} << 22;

/// How to cut a problem into blocks, and what that is predicted to cost.
struct Strategy {
  /// The given ring, or an extension of it.
  SharedArithmetic ring;
  /// The variable x that tells a block's points apart.
  size_t variable = 0;
  size_t block_size = 0;
  /// Infinite if there is no strategy.
  double seconds = std::numeric_limits<double>::infinity();
  double bytes = 0;
  /// The threads that have work, and the time of a round, in which each takes one batch.
  unsigned threads = 1;
  double round_seconds = 0;
  /// Whether its memory is out of proportion to the input and output.
  bool is_oversized = false;
  /// Where points are reused: the batches whose trees and baby steps are kept, and the share of the baby steps'
  /// time that the split was chosen for.
  size_t kept_batches = 0;
  double baby_share = 1;
};

/// What is known of a job when a strategy is chosen.
struct Problem {
  SharedArithmetic ring;
  Outline outline;
  size_t points = 0;
  Settings settings;

  /// Whether the time to be least is that of a call, after the work on the points has been kept.
  bool reuses_points() const { return settings.reuse == Reuse::points; }
  /// Whether a variable other than this one occurs. If none does, nothing is interpolated and points may coincide.
  bool interpolates(size_t variable) const;
  /// The last variable of the highest degree, since a box holds the fibres of its last variable in one piece.
  size_t main_variable() const;
  /// The problem at another number of points.
  Problem at(size_t count) const { return {ring, outline, count, settings}; }
  /// The problem after a shear along that variable, which raises the other degrees.
  Problem sheared(size_t variable) const;
};

/// Blocks come in whole batches, a block per lane, and points that share an x go to different ones.
size_t block_count(size_t points, size_t block_size, size_t most_sharing);

/// The fastest strategy within the memory limit, or else the smallest. The field is extended if it has fewer than
/// `room` elements per point of a block.
Strategy choose_strategy(const Problem& problem, size_t variable, size_t most_sharing, size_t room = 1);

/// Whether `a` is preferred: it fits the memory where `b` does not, or is faster. An oversized one must be much
/// faster.
bool is_better(const Strategy& a, const Strategy& b, const Settings& settings);

/// Where nothing is interpolated and the last round would be mostly padding: its points, and a strategy with smaller
/// blocks that is faster for them.
struct LastRound {
  size_t points;
  Strategy strategy;
};
std::optional<LastRound> choose_last_round(Problem problem, const Strategy& head);

/// The split for a strategy, given the fibres' outline.
Split choose_split(const Strategy& strategy, const Outline& fibres);

}  // namespace mpeval::nusken_ziegler
