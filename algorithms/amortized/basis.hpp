#pragma once

#include <map>

#include "algebra/rings/arithmetic.hpp"
#include "algorithms/amortized/weights.hpp"
#include "core/cancellable_lock.hpp"
#include "core/element_array.hpp"

namespace mpeval::amortized {

/// Consecutive rows of a table of points, which must outlive it.
struct PointRange {
  const Table* table;
  size_t first;
  size_t count;

  std::vector<Word> coordinates(size_t variable) const;
};

/// The monic polynomial in a weight's variables that vanishes on the points and has the least leading monomial. That
/// term comes first, and no coefficient is zero.
WeightedTerms simplest_polynomial(const SharedArithmetic& field, const PointRange& points, const Weight& weight);

/// The simplest polynomials of some points, each computed when its weight is first asked for. Threads may share it.
class HeterogeneousBasis {
 public:
  HeterogeneousBasis(SharedArithmetic field, PointRange points) : field_(std::move(field)), points_(points) {}

  const PointRange& points() const { return points_; }
  const WeightedTerms& member(const Weight& weight) const;

 private:
  SharedArithmetic field_;
  PointRange points_;
  mutable CancellableLock::Mutex mutex_;
  mutable std::map<Weight, WeightedTerms> members_;
};

}  // namespace mpeval::amortized
