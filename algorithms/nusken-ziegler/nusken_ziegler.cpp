#include "algorithms/nusken-ziegler/nusken_ziegler.hpp"

#include <bit>
#include <limits>
#include <optional>
#include <utility>

#include "algorithms/nusken-ziegler/blocks.hpp"
#include "algorithms/nusken-ziegler/separation.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::nusken_ziegler {
namespace {

constexpr size_t most_points = std::numeric_limits<std::uint32_t>::max() - 1;
constexpr const char* too_many_points = "it takes fewer than 2^32 points at once";

Job make_job(const Shape& shape, const Settings& settings) {
  return {make_arithmetic(shape.ring, settings.isa), Outline::of(shape.supports), shape.points, settings};
}

class NuskenZiegler final : public Prepared {
 public:
  NuskenZiegler(const Polynomials& polynomials, Job job) : polynomials_(polynomials.members), job_(std::move(job)) {
    const Strategy strategy = choose_strategy(job_, job_.main_variable(), 0);
    if (strategy.ring == job_.ring) usual_.emplace(strategy, polynomials_);
  }

  Details evaluate(const Table& points, Table& values) const override {
    if (points.rows > most_points)
      throw LimitError(std::string("nusken-ziegler cannot do this job: ") + too_many_points);
    if (points.rows == 0) return {};
    if (usual_) {
      const Strategy& strategy = usual_->strategy();
      const Dealing dealing = job_.interpolates(strategy.variable)
                                  ? deal_by(*job_.ring, points, strategy.variable, strategy.block_size)
                                  : deal_in_order(points.rows);
      if (dealing.most_sharing <= block_count(points.rows, strategy.block_size, 0)) {
        return usual_->evaluate(points, dealing, values, job_.settings.threads);
      }
    }

    const DistinctPoints distinct(points, job_.outline.degrees);
    Table distinct_values(values.cells, values.cells.width(), distinct.points.rows, values.columns);
    Details details = evaluate_distinct(distinct.points, distinct_values);
    details["distinct_points"] = distinct.points.rows;
    std::vector<Word> row(values.columns * values.cells.width());
    for (size_t i = 0; i < points.rows; ++i) {
      distinct_values.cells.load(row.data(), distinct.rows[i] * values.columns, values.columns);
      values.cells.store(row.data(), i * values.columns, values.columns);
    }
    return details;
  }

 private:
  /// Van der Hoeven and Lecerf, section 2: find a separating form, make it the first coordinate, and go on as usual.
  Details evaluate_distinct(const Table& points, Table& values) const {
    Job job = job_;
    job.points = points.rows;
    const Separation separation = separate(job, points);
    const size_t width = separation.strategy.ring->width();
    const BlockEvaluator evaluator(separation.strategy,
                                   shear_polynomials(separation, polynomials_, job.settings.memory));
    Table extended(values.cells, width, values.rows, values.columns);
    Details details =
        evaluator.evaluate(shear_points(separation, points), separation.dealing, extended, job.settings.threads);
    values.cells = change_width(extended.cells, job.ring->width());
    details["separating_form"] = separation.form.empty() ? "coordinate" : "shear";
    details["extension_degree"] = width / job.ring->width();
    return details;
  }

  std::vector<Terms> polynomials_;
  Job job_;
  /// For points that the main variable separates, as most do.
  std::optional<BlockEvaluator> usual_;
};

Estimate estimate(const Shape& shape, const Settings& settings) {
  const auto refuse = [](std::string reason) { return Estimate{0, 0, std::move(reason)}; };
  if (shape.variables() == 0) return refuse("it needs a variable");
  if (shape.points > most_points) return refuse(too_many_points);
  if (settings.block_size > largest_block || (settings.block_size != 0 && !std::has_single_bit(settings.block_size)) ||
      settings.block_size == 1) {
    return refuse("its block size (--block-size) must be a power of two from 2 to " + std::to_string(largest_block));
  }
  const Job job = make_job(shape, settings);
  const size_t x = job.main_variable();
  if (job.interpolates(x) && !shape.ring.is_field) {
    return refuse("with several variables it interpolates, so it needs a field, and this ring has zero divisors");
  }
  // Some x is shared by at least this many, unless points repeat.
  const size_t most_sharing = job.interpolates(x) ? ceil_divide(shape.points, job.ring->size()) : 0;
  const Strategy strategy = choose_strategy(job, x, most_sharing);
  if (!strategy.ring) return refuse("the ring or the block size is past the limits of its transforms");
  return {strategy.seconds, strategy.bytes, {}};
}

std::unique_ptr<Prepared> prepare(const Polynomials& polynomials, size_t points, const Settings& settings) {
  return std::make_unique<NuskenZiegler>(polynomials, make_job(Shape::of(polynomials, points), settings));
}

}  // namespace

Algorithm algorithm() {
  return {"nusken-ziegler", "every field, and every ring in one variable",
          "about d^(n-1) operations per point for degree d in n variables, by modular composition", estimate, prepare};
}

}  // namespace mpeval::nusken_ziegler
