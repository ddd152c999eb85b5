#include "algorithms/nusken-ziegler/nusken_ziegler.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <optional>
#include <utility>

#include "algebra/rings/digit_extension.hpp"
#include "algorithms/nusken-ziegler/blocks.hpp"
#include "algorithms/nusken-ziegler/separation.hpp"
#include "core/checkpoint.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::nusken_ziegler {
namespace {

constexpr size_t most_points = std::numeric_limits<std::uint32_t>::max() - 1;
constexpr const char* too_many_points = "it takes fewer than 2^32 points at once";

/// None if the strategy's variable does not tell enough of the points apart.
std::optional<Partition> usual_partition(const Problem& problem, const Strategy& strategy, const Table& points) {
  Partition partition = problem.interpolates(strategy.variable)
                            ? partition_by(*problem.ring, points, strategy.variable, strategy.block_size)
                            : partition_in_order(points.rows);
  if (partition.most_sharing > block_count(points.rows, strategy.block_size, 0)) return std::nullopt;
  return partition;
}

/// Van der Hoeven and Lecerf, section 2: find a separating form, make it the first coordinate, and go on as usual.
struct SeparatedPoints {
  DistinctPoints distinct;
  Separation separation;
  Table sheared;

  SeparatedPoints(const Problem& problem, const Table& points) : distinct(points, problem.outline.degrees) {
    separation = separate(problem.at(distinct.points.rows), distinct.points);
    sheared = shear_points(separation, distinct.points);
  }

  /// The evaluator holds the sheared polynomials.
  Details evaluate(const BlockEvaluator& evaluator, Table& values, unsigned threads) const {
    const size_t width = separation.strategy.ring->width();
    Table extended(values.cells, width, sheared.rows, values.columns);
    Details details = evaluator.evaluate(sheared, separation.partition, extended, threads);
    const ElementArray distinct_values = change_width(extended.cells, values.cells.width());
    std::vector<Word> row(values.columns * values.cells.width());
    for (size_t i = 0; i < values.rows; ++i) {
      checkpoint_at_step(i, row.size());
      distinct_values.load(row.data(), distinct.rows[i] * values.columns, values.columns);
      values.cells.store(row.data(), i * values.columns, values.columns);
    }
    details["distinct_points"] = sheared.rows;
    details["separating_form"] = separation.form.empty() ? "coordinate" : "shear";
    details["extension_degree"] = width / values.cells.width();
    return details;
  }
};

class NuskenZiegler final : public Prepared {
 public:
  NuskenZiegler(const Polynomials& polynomials, Problem problem, const Strategy& strategy)
      : polynomials_(polynomials.members), problem_(std::move(problem)) {
    if (strategy.ring == problem_.ring) usual_.emplace(strategy, polynomials_);
  }

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    if (points.rows > most_points)
      throw LimitError(std::string("nusken-ziegler cannot do this job: ") + too_many_points);
    if (points.rows == 0) return {};
    const Settings& settings = problem_.settings;
    if (usual_) {
      if (const std::optional<LastRound> last = choose_last_round(problem_.at(points.rows), usual_->strategy())) {
        return evaluate_with_last_round(points, *last, values, threads);
      }
      const std::optional<Partition> partition = usual_partition(problem_, usual_->strategy(), points);
      if (partition) return usual_->evaluate(points, *partition, values, threads);
      usual_->release_workspaces();
    }
    const SeparatedPoints separated(problem_, points);
    const Separation& separation = separated.separation;
    const BlockEvaluator evaluator(separation.strategy, shear_polynomials(separation, polynomials_, settings.memory));
    return separated.evaluate(evaluator, values, threads);
  }

 private:
  Details evaluate_with_last_round(const Table& points, const LastRound& last, Table& values, unsigned threads) const {
    const size_t head = points.rows - last.points;
    Details details = usual_->evaluate(points, partition_in_order(head), values, threads);
    usual_->release_workspaces();
    BlockEvaluator(last.strategy, polynomials_)
        .evaluate(points, partition_in_order(last.points, head), values, threads);
    details["last_block_size"] = last.strategy.block_size;
    return details;
  }

  std::vector<Terms> polynomials_;
  Problem problem_;
  /// For points that the main variable separates, as most do.
  std::optional<BlockEvaluator> usual_;
};

/// Keeps the partition, any separating form, and the trees and baby steps of as many batches as the memory allows.
class KeptPoints final : public PreparedPoints {
 public:
  KeptPoints(const Table& points, Supports supports, const RingSpec& ring, Problem problem, Strategy strategy)
      : points_(points), problem_(std::move(problem)), strategy_(std::move(strategy)) {
    if (points.rows == 0) return;
    std::optional<Partition> partition =
        strategy_.ring == problem_.ring ? usual_partition(problem_, strategy_, points) : std::nullopt;
    if (partition) {
      partition_ = std::move(*partition);
    } else {
      const Separation& separation = separated_.emplace(problem_, points).separation;
      strategy_ = separation.strategy;
      if (!separation.form.empty()) {
        const Support sheared =
            Support::trimmed(problem_.sheared(strategy_.variable).outline.degrees, problem_.outline.total_degree);
        supports.assign(supports.size(), std::make_shared<const Support>(sheared));
      }
    }

    // The baby steps follow from the supports alone.
    std::vector<Terms> zeros;
    for (const auto& support : supports) {
      zeros.emplace_back(support, change_width(ElementArray::zeros(ring, support->size()), strategy_.ring->width()));
    }
    kept_ = BlockEvaluator(strategy_, zeros)
                .keep(separated_ ? separated_->sheared : points,
                      separated_ ? separated_->separation.partition : partition_, problem_.settings.threads);
  }

  /// More polynomials than were planned for go in several groups, which keeps to the planned memory.
  Details evaluate(const Polynomials& polynomials, Table& values) const override {
    if (points_.rows == 0) return {};
    const std::vector<Terms>& all = polynomials.members;
    const auto planned = static_cast<size_t>(problem_.outline.polynomials);
    if (all.size() <= planned) return evaluate_group(all, values);
    Details details;
    std::vector<Word> column(values.rows * values.cells.width());
    for (size_t first = 0; first < all.size(); first += planned) {
      Table part(polynomials.ring, values.rows, std::min(planned, all.size() - first));
      details = evaluate_group({all.begin() + first, all.begin() + first + part.columns}, part);
      for (size_t i = 0; i < part.columns; ++i) {
        part.load_column(column.data(), i, 0, values.rows);
        values.store_column(column.data(), first + i, 0, values.rows);
      }
    }
    return details;
  }

 private:
  Details evaluate_group(const std::vector<Terms>& polynomials, Table& values) const {
    const Settings& settings = problem_.settings;
    if (!separated_)
      return BlockEvaluator(strategy_, polynomials, kept_).evaluate(points_, partition_, values, settings.threads);
    const BlockEvaluator evaluator(strategy_, shear_polynomials(separated_->separation, polynomials, settings.memory),
                                   kept_);
    return separated_->evaluate(evaluator, values, settings.threads);
  }

  const Table& points_;
  Problem problem_;
  Strategy strategy_;
  /// One or the other.
  Partition partition_;
  std::optional<SeparatedPoints> separated_;
  KeptBatches kept_;
};

Plan plan(const Shape& shape, const Settings& settings) {
  if (shape.variables() == 0) return Plan::refused("it needs a variable");
  if (shape.points > most_points) return Plan::refused(too_many_points);
  if (settings.block_size > largest_block || (settings.block_size != 0 && !std::has_single_bit(settings.block_size)) ||
      settings.block_size == 1) {
    return Plan::refused("its block size (Options::block_size) must be a power of two from 2 to " +
                         std::to_string(largest_block));
  }
  const Problem problem{make_arithmetic(shape.ring, settings.isa), Outline::of(shape.supports), shape.points, settings};
  const size_t x = problem.main_variable();
  if (problem.interpolates(x) && !shape.ring.is_field) {
    return Plan::refused(
        "with several variables it interpolates, so it needs a field, and this ring has zero divisors");
  }
  const Strategy strategy = choose_strategy(problem, x, 0);
  // If its blocks outgrow the field, only the points can tell how to separate them. The price is then that of x alone,
  // some value of which is shared by at least so many, unless points repeat.
  const bool needs_points = strategy.ring && strategy.ring != problem.ring;
  const Strategy priced =
      needs_points ? choose_strategy(problem, x, ceil_divide(shape.points, problem.ring->size())) : strategy;
  if (!priced.ring) return Plan::refused("the ring or the block size is past the limits of its transforms");
  Plan result{{priced.seconds, priced.bytes}};
  if (problem.reuses_points()) {
    result.prepare_points = [=, supports = shape.supports, ring = shape.ring](const Table& points) {
      return std::make_unique<KeptPoints>(points, supports, ring, problem, strategy);
    };
  } else {
    result.prepare = [=](const Polynomials& f) { return std::make_unique<NuskenZiegler>(f, problem, strategy); };
  }
  return result;
}

/// Some batches of blocks, which are no longer than the degree asks for.
size_t least_batch(const Shape& shape, const Settings& settings) {
  constexpr size_t blocks = 64;
  if (shape.variables() == 0) return 1;
  const std::uint64_t block = settings.block_size != 0 ? settings.block_size - 1 : std::ranges::max(shape.degrees());
  return blocks * std::bit_ceil(std::min<std::uint64_t>(block, largest_block / 2) + 1);
}

}  // namespace

Algorithm algorithm() {
  return {.name = "nusken-ziegler",
          .rings = "every field, and every ring in one variable",
          .cost = "about d^(n-1) operations per point for degree d in n variables, by modular composition",
          .plan = plan,
          .batches = {Batches::any, least_batch},
          .panels = Panels::under_auto,
          .options = {.block_size = true},
          .phases = {"separation", "transforms", "trees", "interpolation", "baby_steps", "products", "giant_steps",
                     "descent"}};
}

}  // namespace mpeval::nusken_ziegler
