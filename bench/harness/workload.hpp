#pragma once

#include <optional>
#include <string>

#include "core/algorithm.hpp"

namespace mpeval::bench {

/// A job to time: random polynomials with one support, at random points or on a grid of random nodes.
struct Workload {
  /// As `--ring` takes it.
  std::string ring;
  Support support;
  /// The most points that anything is timed on.
  size_t points = 0;
  size_t polynomials = 1;
  /// Whether algorithms that can do so prepare from the points, as for an Evaluator built from them.
  bool shares_points = false;
  /// Whether a contender must take all the points or be skipped.
  bool is_indivisible = false;
  /// The grid's indices, of which there are `points`.
  std::optional<Support> grid{};

  Shape shape() const;
};

Polynomials random_polynomials(const Shape& shape, std::uint64_t seed);

/// A smaller count gives a prefix of a larger one, so that all contenders meet the same points.
Table random_points(const RingSpec& ring, size_t count, size_t variables, std::uint64_t seed);

GridSpec random_grid(const RingSpec& ring, const Support& indices, std::uint64_t seed);

}  // namespace mpeval::bench
