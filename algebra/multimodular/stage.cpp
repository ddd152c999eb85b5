#include "algebra/multimodular/stage.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/integers_modulo.hpp"
#include "system/parallel.hpp"

namespace mpeval::multimodular {
namespace {

/// Fewer batches than this do not pay for starting a thread.
constexpr size_t batches_per_task = 16;

}  // namespace

SharedArithmetic Context::arithmetic(const RingSpec& ring) const {
  return modular_arithmetic(ring.characteristic, false, settings.isa);
}

void Census::add_table(std::uint64_t cells) {
  ++tables;
  table_cells = std::max(table_cells, cells);
}

double Job::words() const { return std::max(1.0, std::ceil(bits / 64)); }

double Job::residue_bytes() const { return bits < 8 ? 1 : bits < 16 ? 2 : bits < 32 ? 4 : 8 * words(); }

double Job::threads() const { return std::clamp<double>(points / (batch * batches_per_task), 1, settings.threads); }

double Job::product_seconds(double per_point) const {
  const Costs& cost = costs(settings.isa);
  const double word_product = word_product_seconds(settings.isa, bits, masks);
  const double product = words() == 1 ? word_product : cost.long_product * words() * (words() + 8);
  return per_point * (std::ceil(points / batch) * 2 * cost.call + points * product) / threads();
}

void for_batches(size_t items, size_t size, unsigned threads, const std::function<BatchWork()>& start) {
  const size_t task_size = size * batches_per_task;
  run_parallel(threads, ceil_divide(items, task_size), [&](Tasks& tasks) {
    const BatchWork work = start();
    while (const std::optional<size_t> task = tasks.next()) {
      const size_t end = std::min(items, (*task + 1) * task_size);
      for (size_t first = *task * task_size; first < end; first += size) work(first, std::min(size, end - first));
    }
  });
}

}  // namespace mpeval::multimodular
