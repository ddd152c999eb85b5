#include "algorithms/amortized/amortized.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "algorithms/amortized/cost.hpp"
#include "algorithms/amortized/slices.hpp"
#include "algorithms/amortized/tree.hpp"
#include "system/parallel.hpp"

namespace mpeval::amortized {
namespace {

/// Trees on consecutive runs of the points, which must outlive it.
class PointTrees final : public PreparedPoints {
 public:
  PointTrees(const Table& points, const RingSpec& ring, Layout layout, const Settings& settings)
      : field_(make_arithmetic(ring, settings.isa)), settings_(settings), layout_(std::move(layout)) {
    std::vector<PointRange> runs;
    for (size_t i = 0, first = 0; i < layout_.trees; ++i, first += runs.back().count) {
      runs.push_back({&points, first, (points.rows - first) / (layout_.trees - i)});
    }
    trees_.resize(runs.size());
    run_parallel(settings.threads, runs.size(), [&](Tasks& tasks) {
      while (const auto i = tasks.next()) {
        trees_[*i] = std::make_unique<Tree>(field_, runs[*i], layout_.scope, layout_.levels, threads_each(runs.size()));
      }
    });
    for (const auto& tree : trees_) members_ += tree->members();
  }

  Details evaluate(const Polynomials& polynomials, Table& values) const override {
    const size_t descents = trees_.size() * values.columns;
    std::mutex mutex;
    Sizes sizes;
    run_parallel(settings_.threads, descents, [&](Tasks& tasks) {
      Reducer reducer(field_, static_cast<double>(settings_.memory) / settings_.threads);
      Sizes own;
      while (const auto task = tasks.next()) {
        const size_t polynomial = *task / trees_.size();
        const Tree& tree = *trees_[*task % trees_.size()];
        const std::vector<Word> column =
            evaluate_by_slices(*field_, polynomials.members[polynomial], tree.points(), layout_.scope,
                               reducer.dictionary(), [&](Word* out, const NumberedTerms& slice) {
                                 own.add(tree.evaluate(out, slice, reducer, threads_each(descents)));
                               });
        values.store_column(column.data(), polynomial, tree.points().first, tree.points().count);
      }
      const std::lock_guard lock(mutex);
      sizes.add(own);
    });
    return {{"trees", trees_.size()},
            {"depth", layout_.levels},
            {"sliced_variables", layout_.sliced_variables},
            {"members", members_},
            {"divisions", sizes.divisions},
            {"remainder_terms", sizes.remainder_terms},
            {"largest_remainder", sizes.largest_remainder}};
  }

  bool takes_any_total_degree() const override { return layout_.scope.together == layout_.scope.variables.size(); }

 private:
  unsigned threads_each(size_t tasks) const {
    return std::max<size_t>(settings_.threads / std::max<size_t>(tasks, 1), 1);
  }

  SharedArithmetic field_;
  Settings settings_;
  Layout layout_;
  std::vector<std::unique_ptr<const Tree>> trees_;
  size_t members_ = 0;
};

/// Nothing can be prepared from the polynomials.
Plan plan(const Shape& shape, const Settings& settings) {
  const Layout layout = choose_layout(shape, settings);
  return {.estimate = layout.estimate, .prepare_points = [=, ring = shape.ring](const Table& points) {
            return std::make_unique<PointTrees>(points, ring, layout, settings);
          }};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "amortized",
          .rings = "every field",
          .cost = "a power of log N operations per point for about N terms, after heavy work on the N points",
          .plan = plan,
          .batches = {Batches::one},
          .options = {.depth = true, .one_off = true},
          .phases = {"bases", "divisions", "leaves", "slices"}};
}

}  // namespace mpeval::amortized
