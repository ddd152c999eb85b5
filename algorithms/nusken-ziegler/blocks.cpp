#include "algorithms/nusken-ziegler/blocks.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "algebra/univariate/subproduct_tree.hpp"
#include "core/phases.hpp"
#include "system/parallel.hpp"

namespace mpeval::nusken_ziegler {

/// One thread's work: wide_lanes blocks at a time, a block per lane. Their points fill the first positions of the
/// rows, and the rest is padding.
class BlockEvaluator::Batch {
 public:
  explicit Batch(const BlockEvaluator& evaluator)
      : ring_(*evaluator.strategy_.ring),
        x_(evaluator.strategy_.variable),
        size_(evaluator.strategy_.block_size),
        interpolates_(std::ranges::any_of(evaluator.composition_.plan().table.inputs(),
                                          [&](const auto& input) { return input.variable != x_; })),
        transform_(*evaluator.backend_, wide_lanes),
        tree_(transform_, size_),
        modulo_m_(transform_, size_),
        composer_(evaluator.composition_, modulo_m_),
        xs_(transform_.words(size_)),
        weights_(interpolates_ ? xs_.size() : 0) {}

  /// f(x, y) at a block of points is f(x, g(x)) mod m(x) at their x, where m vanishes there and g interpolates y.
  /// This is the part that does not depend on the coefficients of f.
  void prepare(const Table& points, const Partition& partition, size_t blocks, size_t first_block) {
    take_points(partition, blocks, first_block);
    load_xs(points);
    const Phase phase("trees");
    tree_.build(xs_.data());
    modulo_m_.set_modulus(tree_.root());
    if (interpolates_) find_weights();
    composer_.baby_steps([&](Word* g, size_t variable) {
      variable == x_ ? modulo_m_.wrap_around(g) : interpolate(g, points, variable);
    });
  }

  void evaluate(Table& values) {
    const Phase phase("descent");
    composer_.multiply_by_coefficients();
    for (size_t polynomial = 0; polynomial < values.columns; ++polynomial) {
      Word* composed = composer_.giant_steps(polynomial);
      tree_.descend(composed);
      values.cells.scatter(composed, members_, polynomial, values.columns);
    }
  }

  KeptBatches::Batch kept() const { return {tree_.kept(), modulo_m_.kept(), composer_.kept()}; }

  /// In place of prepare(), which would from then on overwrite what is kept.
  void adopt(const KeptBatches::Batch& kept, const Partition& partition, size_t blocks, size_t first_block) {
    take_points(partition, blocks, first_block);
    tree_.adopt(kept.tree);
    modulo_m_.adopt(kept.modulus);
    composer_.adopt(kept.baby_steps);
  }

 private:
  size_t positions() const { return size_ * wide_lanes; }
  Word* at(Word* rows, size_t position) const { return rows + position * ring_.width(); }

  void load(Word* out, const Table& points, size_t variable) const {
    points.cells.gather(out, members_, variable, points.columns);
    std::fill(at(out, members_.size()), at(out, positions()), 0);
  }

  void take_points(const Partition& partition, size_t blocks, size_t first_block) {
    members_.clear();
    for (size_t place = first_block; place < partition.order.size(); place += blocks) {
      const auto row = partition.order.begin() + place;
      members_.insert(members_.end(), row, row + std::min(wide_lanes, partition.order.size() - place));
    }
  }

  void load_xs(const Table& points) {
    load(xs_.data(), points, x_);
    if (!interpolates_ || members_.size() == positions()) return;
    for (size_t lane = 0; lane < wide_lanes; ++lane) pad(lane);
  }

  /// A short block is filled with one x that it lacks. That x may repeat, since nothing is interpolated at it.
  void pad(size_t lane) {
    std::vector<bool> taken(size_ + 1);
    size_t position = lane;
    for (; position < members_.size(); position += wide_lanes) {
      taken[std::min<std::uint64_t>(ring_.index_of(at(xs_.data(), position)), size_)] = true;
    }
    const size_t spare = std::find(taken.begin(), taken.end(), false) - taken.begin();
    for (; position < positions(); position += wide_lanes) ring_.element_at(at(xs_.data(), position), spare);
  }

  void find_weights() {
    const Phase phase("interpolation");
    tree_.derivative_values(weights_.data(), modulo_m_);
    if (!ring_.invert_all(weights_.data(), members_.size()))
      throw std::logic_error("two points of a block share their x");
  }

  void interpolate(Word* g, const Table& points, size_t variable) {
    const Phase phase("interpolation");
    load(g, points, variable);
    ring_.multiply(g, g, weights_.data(), members_.size());
    tree_.combine(g);
  }

  const Arithmetic& ring_;
  size_t x_;
  size_t size_;
  bool interpolates_;
  Transform transform_;
  SubproductTree tree_;
  Quotient modulo_m_;
  Composer composer_;
  std::vector<std::uint32_t> members_;
  Buffer<Word> xs_;
  Buffer<Word> weights_;
};

BlockEvaluator::BlockEvaluator(const Strategy& strategy, const std::vector<Terms>& polynomials)
    : BlockEvaluator(strategy, Fibres(polynomials, strategy.variable, strategy.block_size), nullptr) {}

BlockEvaluator::BlockEvaluator(const Strategy& strategy, const std::vector<Terms>& polynomials, const KeptBatches& kept)
    : BlockEvaluator(strategy, Fibres(polynomials, strategy.variable, strategy.block_size), &kept) {}

BlockEvaluator::BlockEvaluator(Strategy strategy, const Fibres& fibres, const KeptBatches* kept)
    : strategy_(std::move(strategy)),
      split_(kept != nullptr ? kept->split : choose_split(strategy_, Outline::of(fibres.supports()))),
      kept_(kept),
      plan_(fibres.supports(), split_, kept != nullptr ? kept->table : MonomialProgram()),
      backend_(strategy_.ring->transforms(2 * strategy_.block_size,
                                          Composition::summands(strategy_.block_size, plan_.pattern.columns))),
      composition_(*backend_, strategy_.block_size, fibres, std::move(plan_), strategy_.threads) {}

BlockEvaluator::~BlockEvaluator() = default;

std::unique_ptr<BlockEvaluator::Batch> BlockEvaluator::take_workspace() const {
  if (const std::scoped_lock lock(mutex_); !workspaces_.empty()) {
    std::unique_ptr<Batch> idle = std::move(workspaces_.back());
    workspaces_.pop_back();
    return idle;
  }
  return std::make_unique<Batch>(*this);
}

void BlockEvaluator::release_workspaces() const {
  const std::scoped_lock lock(mutex_);
  workspaces_.clear();
}

KeptBatches BlockEvaluator::keep(const Table& points, const Partition& partition, unsigned threads) const {
  const size_t blocks = block_count(partition.order.size(), strategy_.block_size, partition.most_sharing);
  KeptBatches kept{split_, composition_.plan().table, {}};
  kept.batches.resize(std::min(strategy_.kept_batches, blocks / wide_lanes));
  run_parallel(threads, kept.batches.size(), [&](Tasks& tasks) {
    while (const auto task = tasks.next()) {
      Batch batch(*this);
      batch.prepare(points, partition, blocks, *task * wide_lanes);
      kept.batches[*task] = std::make_unique<KeptBatches::Batch>(batch.kept());
    }
  });
  return kept;
}

Details BlockEvaluator::evaluate(const Table& points, const Partition& partition, Table& values,
                                 unsigned threads) const {
  const StepPlan& plan = composition_.plan();
  const size_t blocks = block_count(partition.order.size(), strategy_.block_size, partition.most_sharing);
  const bool served = kept_ != nullptr && !kept_->batches.empty() && kept_->batches[0]->baby_steps.serves(plan);
  const size_t kept = served ? kept_->batches.size() : 0;
  run_parallel(threads, blocks / wide_lanes, [&](Tasks& tasks) {
    std::optional<size_t> task = tasks.next();
    if (task && *task < kept) {
      for (Batch batch(*this); task && *task < kept; task = tasks.next()) {
        batch.adopt(*kept_->batches[*task], partition, blocks, *task * wide_lanes);
        batch.evaluate(values);
      }
    }
    if (!task) return;
    std::unique_ptr<Batch> batch = take_workspace();
    for (; task; task = tasks.next()) {
      batch->prepare(points, partition, blocks, *task * wide_lanes);
      batch->evaluate(values);
    }
    const std::scoped_lock lock(mutex_);
    workspaces_.push_back(std::move(batch));
  });
  Details details{{"block_size", strategy_.block_size},
                  {"blocks", blocks},
                  {"variable", strategy_.variable},
                  {"baby_steps", plan.pattern.columns},
                  {"giant_steps", plan.pattern.rows}};
  backend_->describe(details);
  if (kept_ != nullptr) details["kept_blocks"] = kept * wide_lanes;
  return details;
}

}  // namespace mpeval::nusken_ziegler
