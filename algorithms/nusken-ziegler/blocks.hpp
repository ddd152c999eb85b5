#pragma once

#include <mutex>

#include "algebra/multivariate/composition.hpp"
#include "algorithms/nusken-ziegler/cost.hpp"
#include "algorithms/nusken-ziegler/partition.hpp"

namespace mpeval::nusken_ziegler {

/// The work on the first batches of some points that does not depend on the coefficients.
struct KeptBatches {
  struct Batch {
    Spectra tree;
    Spectra modulus;
    Composer::Kept baby_steps;
  };

  Split split;
  MonomialProgram table;
  std::vector<std::unique_ptr<const Batch>> batches;
};

/// The algorithm proper, for points that are partitioned so that x tells those of each block apart.
class BlockEvaluator {
 public:
  /// The polynomials, and later the points and values, are over the strategy's ring.
  BlockEvaluator(const Strategy& strategy, const std::vector<Terms>& polynomials);
  /// To evaluate where keep() of the same strategy has. What is kept must outlive it, and is used unless the
  /// polynomials need a baby step that it lacks.
  BlockEvaluator(const Strategy& strategy, const std::vector<Terms>& polynomials, const KeptBatches& kept);
  ~BlockEvaluator();

  const Strategy& strategy() const { return strategy_; }
  Details evaluate(const Table& points, const Partition& partition, Table& values, unsigned threads) const;
  /// Keeps as many batches as the strategy says.
  KeptBatches keep(const Table& points, const Partition& partition, unsigned threads) const;
  /// Frees the workspaces that evaluate() has left for its next call.
  void release_workspaces() const;

 private:
  class Batch;
  BlockEvaluator(Strategy strategy, const Fibres& fibres, const KeptBatches* kept);
  std::unique_ptr<Batch> take_workspace() const;

  Strategy strategy_;
  Split split_;
  const KeptBatches* kept_;
  /// Moved into the composition, once the tables have been sized by it.
  StepPlan plan_;
  std::unique_ptr<const TransformBackend> backend_;
  Composition composition_;
  mutable std::mutex mutex_;
  /// Streamed points come in many calls, and the system would clear new pages for each.
  mutable std::vector<std::unique_ptr<Batch>> workspaces_;
};

}  // namespace mpeval::nusken_ziegler
