#include "algebra/parallel.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "algebra/one_thread.hpp"
#include "core/operations.hpp"
#include "core/progress.hpp"

namespace mpeval {

std::optional<size_t> Tasks::next() {
  const size_t task = next_++;
  if (task >= count_) return std::nullopt;
  progress_.advance(static_cast<double>(task) / count_);
  return task;
}

void run_parallel(unsigned threads, size_t task_count, const std::function<void(Tasks&)>& worker) {
  if (task_count == 0) return;
  if (OnOneThread::is_on) threads = 1;
  LoopProgress progress;
  Tasks tasks(task_count, progress);
  std::mutex failure_mutex;
  std::exception_ptr failure;
  const auto work = [&] {
    try {
      worker(tasks);
    } catch (...) {
      tasks.cancel();
      const std::scoped_lock lock(failure_mutex);
      if (!failure) failure = std::current_exception();
    }
  };

  std::atomic<std::uint64_t> operations = 0;
  std::vector<std::jthread> others;
  try {
    while (others.size() + 1 < std::min<size_t>(threads, task_count)) {
      others.emplace_back([&] {
        work();
        operations += operation_count;
      });
    }
  } catch (const std::system_error&) {
    // The system grants no more threads, so those that started share the work.
  }
  work();
  others.clear();
  operation_count += operations;
  if (failure) std::rethrow_exception(failure);
  progress.advance(1);
}

}  // namespace mpeval
