#include "system/parallel.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "core/cancellable_lock.hpp"
#include "core/operations.hpp"
#include "core/progress.hpp"
#include "system/one_thread.hpp"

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

  std::uint64_t operations = 0;
  size_t finished = 0;
  std::condition_variable one_finished;
  std::vector<std::jthread> others;
  try {
    while (others.size() + 1 < std::min<size_t>(threads, task_count)) {
      others.emplace_back([&] {
        progress.enlist_this_thread();
        attempt([&] { worker(tasks); });
        const std::scoped_lock lock(mutex);
        operations += operation_count;
        ++finished;
        one_finished.notify_one();
      });
    }
  } catch (const std::system_error&) {
    // The system grants no more threads, so those that started share the work.
  }
  const auto others_finish = [&] {
    std::unique_lock lock(mutex);
    return one_finished.wait_for(lock, wait_between_checks, [&] { return finished == others.size(); });
  };
  attempt([&] {
    worker(tasks);
    // Only this thread has the caller's watch, so it checks for the others until they end.
    while (!others.empty() && !others_finish()) check_cancelled();
  });
  others.clear();
  operation_count += operations;
  if (failure) std::rethrow_exception(failure);
  progress.advance(1);
}

}  // namespace mpeval
