#include "algorithms/nusken-ziegler/blocks.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "algebra/parallel.hpp"
#include "algebra/univariate/subproduct_tree.hpp"

namespace mpeval::nusken_ziegler {

/// One thread's work: wide_lanes blocks at a time, a block per lane. Their points fill the first positions of the
/// rows, and the rest is padding.
class BlockEvaluator::Batch {
 public:
  Batch(const BlockEvaluator& evaluator, const Table& points, Table& values)
      : ring_(*evaluator.strategy_.ring),
        x_(evaluator.strategy_.variable),
        size_(evaluator.strategy_.block_size),
        interpolates_(std::ranges::any_of(evaluator.composition_.plan().table.inputs(),
                                          [&](const auto& input) { return input.variable != x_; })),
        points_(points),
        values_(values),
        transform_(evaluator.tables_, wide_lanes),
        tree_(transform_, size_),
        modulo_m_(transform_, size_),
        composer_(evaluator.composition_, modulo_m_),
        xs_(transform_.words(size_)),
        weights_(interpolates_ ? xs_.size() : 0) {}

  /// f(x, y) at a block of points is f(x, g(x)) mod m(x) at their x, where m vanishes there and g interpolates y.
  void evaluate(const Dealing& dealing, size_t blocks, size_t first_block) {
    take_points(dealing, blocks, first_block);
    tree_.build(xs_.data());
    modulo_m_.set_modulus(tree_.root());
    if (interpolates_) find_weights();
    composer_.baby_steps(
        [&](Word* g, size_t variable) { variable == x_ ? modulo_m_.wrap_around(g) : interpolate(g, variable); });
    composer_.multiply_by_coefficients();
    for (size_t polynomial = 0; polynomial < values_.columns; ++polynomial) {
      Word* composed = composer_.giant_steps(polynomial);
      tree_.evaluate(composed, modulo_m_);
      values_.cells.scatter(composed, members_, polynomial, values_.columns);
    }
  }

 private:
  size_t positions() const { return size_ * wide_lanes; }
  Word* at(Word* rows, size_t position) const { return rows + position * ring_.width(); }

  void load(Word* out, size_t variable) const {
    points_.cells.gather(out, members_, variable, points_.columns);
    std::fill(at(out, members_.size()), at(out, positions()), 0);
  }

  void take_points(const Dealing& dealing, size_t blocks, size_t first_block) {
    members_.clear();
    for (size_t place = first_block; place < dealing.order.size(); place += blocks) {
      const auto row = dealing.order.begin() + place;
      members_.insert(members_.end(), row, row + std::min(wide_lanes, dealing.order.size() - place));
    }
    load(xs_.data(), x_);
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
    tree_.derivative_values(weights_.data(), modulo_m_);
    if (!ring_.invert_all(weights_.data(), members_.size()))
      throw std::logic_error("two points of a block share their x");
  }

  void interpolate(Word* g, size_t variable) {
    load(g, variable);
    ring_.multiply(g, g, weights_.data(), members_.size());
    tree_.combine(g);
  }

  const Arithmetic& ring_;
  size_t x_;
  size_t size_;
  bool interpolates_;
  const Table& points_;
  Table& values_;
  Transform transform_;
  SubproductTree tree_;
  Quotient modulo_m_;
  Composer composer_;
  std::vector<std::uint32_t> members_;
  Buffer<Word> xs_;
  Buffer<Word> weights_;
};

BlockEvaluator::BlockEvaluator(const Strategy& strategy, const std::vector<Terms>& polynomials)
    : BlockEvaluator(strategy, Fibres(polynomials, strategy.variable, strategy.block_size)) {}

BlockEvaluator::BlockEvaluator(const Strategy& strategy, const Fibres& fibres)
    : BlockEvaluator(strategy, fibres,
                     StepPlan(fibres.supports, choose_split(strategy, Outline::of(fibres.supports)))) {}

BlockEvaluator::BlockEvaluator(Strategy strategy, const Fibres& fibres, StepPlan plan)
    : strategy_(std::move(strategy)),
      tables_(strategy_.ring, 2 * strategy_.block_size,
              Composition::summands(strategy_.block_size, plan.pattern.columns)),
      composition_(tables_, strategy_.block_size, fibres, std::move(plan)) {}

Details BlockEvaluator::evaluate(const Table& points, const Dealing& dealing, Table& values, unsigned threads) const {
  const size_t blocks = block_count(points.rows, strategy_.block_size, dealing.most_sharing);
  run_parallel(threads, blocks / wide_lanes, [&](Tasks& tasks) {
    Batch batch(*this, points, values);
    while (const auto task = tasks.next()) batch.evaluate(dealing, blocks, *task * wide_lanes);
  });
  const StepPlan& plan = composition_.plan();
  return {{"block_size", strategy_.block_size}, {"blocks", blocks},
          {"variable", strategy_.variable},     {"baby_steps", plan.pattern.columns},
          {"giant_steps", plan.pattern.rows},   {"channels", tables_.channels().size()}};
}

}  // namespace mpeval::nusken_ziegler
