#include "system/parallel.hpp"

#include <algorithm>
#include <exception>
#include <mutex>

#include "core/cancellable_lock.hpp"
#include "core/phases.hpp"
#include "core/product_tally.hpp"
#include "core/progress.hpp"
#include "system/thread_pool.hpp"

namespace mpeval {

std::optional<size_t> Tasks::next() {
  const size_t task = next_++;
  if (task >= count_) return std::nullopt;
  progress_.advance(static_cast<double>(task) / count_);
  return task;
}

void run_parallel(unsigned threads, size_t task_count, const std::function<void(Tasks&)>& worker) {
  if (task_count == 0) return;
  LoopProgress progress;
  Tasks tasks(task_count, progress);
  std::mutex mutex;
  std::exception_ptr failure;
  const auto attempt = [&](const auto& work) {
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
      progress.cancel();
    }
  };

  const std::string_view callers_phase = Phase::current();
  PhaseCounts counts_of_others;
  ProductKernels products_of_others = 0;
  std::optional<ThreadGroup> others;
  if (const size_t wanted = std::min<size_t>(threads, task_count); wanted > 1) {
    others.emplace(wanted - 1, [&] {
      const PhaseTally tally;
      const ProductTally products;
      const Phase phase(callers_phase);
      progress.run_as_member([&] { attempt([&] { worker(tasks); }); });
      attempt([&] {
        const std::scoped_lock lock(mutex);
        add_counts(counts_of_others, tally.counts());
        products_of_others |= products.kernels();
      });
    });
  }
  attempt([&] {
    worker(tasks);
    // Only this thread has the caller's watch, so it checks for the others until they end.
    while (others && !others->finish(wait_between_checks)) check_cancelled();
  });
  others.reset();
  products_run |= products_of_others;
  for (const auto& [name, operations] : counts_of_others) {
    const Phase phase(name);
    operation_count += operations;
  }
  if (failure) std::rethrow_exception(failure);
  progress.advance(1);
}

}  // namespace mpeval
