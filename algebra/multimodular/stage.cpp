#include "algebra/multimodular/stage.hpp"

#include <algorithm>

#include "algebra/rings/integers_modulo.hpp"
#include "system/parallel.hpp"

namespace mpeval::multimodular {

SharedArithmetic Context::arithmetic(const RingSpec& ring) const {
  return modular_arithmetic(ring.characteristic, false, settings.isa);
}

void Counts::add_table(std::uint64_t cells) {
  ++tables;
  table_cells = std::max(table_cells, cells);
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
