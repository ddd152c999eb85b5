#include "system/parallel.hpp"

#include <algorithm>
#include <exception>
#include <mutex>

#include "core/cancellable_lock.hpp"
#include "core/operations.hpp"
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

  std::atomic<std::uint64_t> operations = 0;
  std::optional<ThreadGroup> others;
  if (const size_t wanted = std::min<size_t>(threads, task_count); wanted > 1) {
    others.emplace(wanted - 1, [&] {
      operation_count = 0;
      progress.run_as_member([&] { attempt([&] { worker(tasks); }); });
      operations += operation_count;
    });
  }
  attempt([&] {
    worker(tasks);
    // Only this thread has the caller's watch, so it checks for the others until they end.
    while (others && !others->finish(wait_between_checks)) check_cancelled();
  });
  others.reset();
  operation_count += operations;
  if (failure) std::rethrow_exception(failure);
  progress.advance(1);
}

}  // namespace mpeval
