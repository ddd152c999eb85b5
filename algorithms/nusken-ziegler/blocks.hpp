#pragma once

#include "algebra/multivariate/composition.hpp"
#include "algorithms/nusken-ziegler/dealing.hpp"
#include "algorithms/nusken-ziegler/strategy.hpp"

namespace mpeval::nusken_ziegler {

/// The algorithm proper, for points that have been dealt so that x tells those of each block apart.
class BlockEvaluator {
 public:
  /// The polynomials, and later the points and values, are over the strategy's ring.
  BlockEvaluator(const Strategy& strategy, const std::vector<Terms>& polynomials);

  const Strategy& strategy() const { return strategy_; }
  Details evaluate(const Table& points, const Dealing& dealing, Table& values, unsigned threads) const;

 private:
  class Batch;
  BlockEvaluator(const Strategy& strategy, const Fibres& fibres);
  BlockEvaluator(Strategy strategy, const Fibres& fibres, StepPlan plan);

  Strategy strategy_;
  TransformTables tables_;
  Composition composition_;
};

}  // namespace mpeval::nusken_ziegler
