#pragma once

#include "algebra/multivariate/outline.hpp"
#include "algebra/multivariate/point_batches.hpp"

namespace mpeval::direct {

/// The fastest way to cut the monomials into baby and giant steps.
struct Choice {
  Estimate estimate;
  Split split;
  /// The least batch that keeps the matrix kernel busy, and the arrays of words that a batch takes.
  size_t full_batch;
  double rows;

  Choice(const Shape& shape, const Settings& settings);
  size_t batch_size(const BatchRing& ring, size_t points, const Settings& settings) const;
};

}  // namespace mpeval::direct
