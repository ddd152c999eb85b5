#include "algebra/multimodular/lookup.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multimodular/remainders.hpp"
#include "algebra/rings/integers_modulo.hpp"
#include "algebra/univariate/nodes.hpp"

namespace mpeval::multimodular {
namespace {

/// Fewer points at once where their rows would leave the second-level cache.
size_t batch_for(double words_per_point) {
  return 8 * static_cast<size_t>(std::clamp(8192 / words_per_point, 4.0, batch / 8.0));
}

class ByGrid final : public Stage {
 public:
  ByGrid(const Box& f, const Split& split, const Context& context, const SharedArithmetic& ring)
      : ring_(f.ring),
        split_(split),
        context_(context),
        polynomials_(f.polynomials()),
        sum_(f.extent.degrees, split.order),
        table_(ring, f.coefficients.cells, {f.extent.degrees, split.order, polynomials_},
               first_elements(*ring, split.base[0]), context.settings.threads) {}

  Table evaluate(const Table& points, Census& census) const override {
    census.add_table(table_.cells() * table_.entries());
    const auto look_up = [&, base = split_.base[0], width = ring_.width()](Word* rows, const Word* near,
                                                                           size_t /*first*/, size_t count) {
      Word cells[batch];
      for (size_t i = 0; i < count; ++i) cells[i] = near[i * width];
      for (size_t v = 1; v < points.columns; ++v) {
        for (size_t i = 0; i < count; ++i) cells[i] = cells[i] * base + near[(v * count + i) * width];
      }
      table_.read(rows, {cells, count});
    };
    return sum_from_remainders(ring_, split_, sum_, polynomials_, points, context_, look_up);
  }

 private:
  RingSpec ring_;
  Split split_;
  const Context& context_;
  size_t polynomials_;
  TaylorSum sum_;
  DerivativeTable table_;
};

}  // namespace

Table sum_from_remainders(const RingSpec& ring, const Split& split, const TaylorSum& sum, size_t polynomials,
                          const Table& points, const Context& context, const DerivativeSource& source) {
  const SharedArithmetic arithmetic = context.arithmetic(ring);
  const Divisor base(split.base);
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
          Word* near = split.order == 1 ? offsets : offsets + variables * row;
          Word* rows = offsets + 2 * variables * row;
          for (size_t v = 0; v < variables; ++v) points.load_column(offsets + v * row, v, first, count);
          if (split.order > 1) {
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

Cost cost_of_sum(const Job& job, double orders) {
  const double variables = job.extent.variables();
  const double words = (2 * variables + orders * job.polynomials) * job.words();
  // A coordinate is loaded, divided and placed in the number of a cell.
  const double coordinates = variables * (orders > 1 ? 10 : 4);
  return {.seconds = job.product_seconds(coordinates + (orders + 1) * job.polynomials),
          .bytes = job.settings.threads * sizeof(Word) * words * batch_for(words),
          .point_bytes = job.polynomials * job.residue_bytes()};
}

OwnedStage by_grid(const Box& f, const Split& split, const Context& context) {
  return std::make_unique<ByGrid>(f, split, context, context.arithmetic(f.ring));
}

Cost cost_by_grid(const Job& job, double base, size_t order) {
  const Cost table = cost_of_table(job, base, order);
  Job sum = job;
  sum.masks = base < 0x1p32 && std::has_single_bit(static_cast<Word>(base));
  Cost cost = cost_of_sum(sum, count_orders(job.extent.degrees, order).back());
  cost.seconds += table.seconds;
  cost.bytes += table.bytes;
  cost.kept_bytes = table.kept_bytes;
  cost.refusal = table.refusal;
  return cost;
}

Cost cost_of_table(const Job& job, double nodes, size_t bound) {
  const Costs& unit = costs(job.settings.isa);
  const double entries = count_orders(job.extent.degrees, bound).back() * job.polynomials;
  const double bytes = std::pow(nodes, job.extent.variables()) * entries * job.residue_bytes();
  if (bytes > 0x1p50) return {"a table needs " + describe_bytes(bytes) + " of memory", bytes, bytes, 0, bytes};

  // Any odd modulus of the same size costs the same.
  std::vector<Word> modulus(job.words(), too_many);
  if (job.bits < 64) modulus[0] = static_cast<Word>(std::exp2(job.bits)) | 3;
  const MapCost built = DerivativeTable::cost(
      modular_arithmetic(modulus, false, job.settings.isa), std::min(8.0, job.residue_bytes()),
      {job.extent.degrees, bound, static_cast<size_t>(job.polynomials)}, nodes, job.settings.threads);
  const double miss = bytes < 0x1p20 ? 0 : bytes < 0x1p24 ? 0.5 : 4;
  const double reading = job.points * (miss + 0.1 * entries * job.words()) * unit.call;
  // Each table gets fresh scratch space, which weighs most on a small table of values.
  const double setup = (500 + std::min(bytes / job.residue_bytes() / entries, 0x1p18) / 4) * unit.call;
  // A table beyond the caches is written to pages that come new from the system.
  const double paging = bytes < 0x1p25 ? 0 : 0.1 * bytes * unit.call;
  return {{}, setup + paging + built.seconds + reading / job.threads(), built.bytes, 0, bytes};
}

}  // namespace mpeval::multimodular
