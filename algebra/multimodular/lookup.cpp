#include "algebra/multimodular/lookup.hpp"

#include <algorithm>

#include "algebra/multimodular/cost.hpp"
#include "algebra/multimodular/remainders.hpp"
#include "algebra/rings/integers_modulo.hpp"
#include "algebra/univariate/nodes.hpp"
#include "core/phases.hpp"

namespace mpeval::multimodular {
namespace {

class ByGrid final : public Stage {
 public:
  ByGrid(const Box& f, const Radix& radix, const Context& context, const SharedArithmetic& ring)
      : ring_(f.ring),
        radix_(radix),
        context_(context),
        polynomials_(f.polynomials()),
        sum_(f.extent.degrees, radix.order),
        table_(ring, f.coefficients.cells, {f.extent.degrees, radix.order, polynomials_},
               first_elements(*ring, radix.base[0]), context.settings.threads) {}

  Table evaluate(const Table& points, Counts& counts) const override {
    counts.add_table(table_.cells() * table_.entries());
    const auto look_up = [&, base = radix_.base[0], width = ring_.width()](Word* rows, const Word* near,
                                                                           size_t /*first*/, size_t count) {
      Word cells[batch];
      for (size_t i = 0; i < count; ++i) cells[i] = near[i * width];
      for (size_t v = 1; v < points.columns; ++v) {
        for (size_t i = 0; i < count; ++i) cells[i] = cells[i] * base + near[(v * count + i) * width];
      }
      table_.read(rows, {cells, count});
    };
    return sum_from_remainders(ring_, radix_, sum_, polynomials_, points, context_, look_up);
  }

 private:
  RingSpec ring_;
  Radix radix_;
  const Context& context_;
  size_t polynomials_;
  TaylorSum sum_;
  DerivativeTable table_;
};

}  // namespace

Table sum_from_remainders(const RingSpec& ring, const Radix& radix, const TaylorSum& sum, size_t polynomials,
                          const Table& points, const Context& context, const DerivativeSource& source) {
  const Phase phase("taylor_sums");
  const SharedArithmetic arithmetic = context.arithmetic(ring);
  const Divisor base(radix.base);
  const size_t width = ring.width();
  const size_t variables = points.columns;
  const size_t entries = sum.size() * polynomials;
  const size_t size = std::min(batch_for(entries * width), points.rows);
  Table values(ring, points.rows, polynomials);
  for_batches(points.rows, size, context.settings.threads, [&]() -> BatchWork {
    return
        [&, scratch = std::vector<Word>((2 * variables + entries) * size * width)](size_t first, size_t count) mutable {
          const size_t row = count * width;
          Word* offsets = scratch.data();
          Word* near = radix.order == 1 ? offsets : offsets + variables * row;
          Word* rows = offsets + 2 * variables * row;
          for (size_t v = 0; v < variables; ++v) points.load_column(offsets + v * row, v, first, count);
          if (radix.order > 1) {
            base.reduce(near, width, offsets, width, variables * count);
            arithmetic->subtract(offsets, offsets, near, variables * count);
          }
          source(rows, near, first, count);
          for (size_t j = 0; j < polynomials; ++j) {
            sum.evaluate(*arithmetic, rows + j * row, polynomials, offsets, count);
            values.store_column(rows + j * row, j, first, count);
          }
        };
  });
  return values;
}

OwnedStage by_grid(const Box& f, const Radix& radix, const Context& context) {
  return std::make_unique<ByGrid>(f, radix, context, context.arithmetic(f.ring));
}

}  // namespace mpeval::multimodular
