#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "core/word.hpp"

namespace mpeval {

class LoopProgress;

/// The task numbers of a parallel loop. Each is handed out once.
class Tasks {
 public:
  Tasks(size_t count, LoopProgress& progress) : count_(count), progress_(progress) {}

  /// Throws if the loop is cancelled.
  std::optional<size_t> next();

 private:
  size_t count_;
  LoopProgress& progress_;
  std::atomic<size_t> next_ = 0;
};

/// Runs `worker` on this thread, and on up to `threads` - 1 of the pool's if they start before it is done. A worker
/// sets up its scratch space and then takes tasks until none is left. If one throws, the others stop at their next
/// checkpoint and the exception is thrown here.
void run_parallel(unsigned threads, size_t task_count, const std::function<void(Tasks&)>& worker);

}  // namespace mpeval
