#pragma once

#include <chrono>
#include <functional>

#include "core/word.hpp"

namespace mpeval {

/// Runs one function on several threads of the process's pool. The pool grows as needed, a thread that stays idle for a
/// second ends, and a forked child starts with none.
class ThreadGroup {
 public:
  /// Offers `count` calls of `work`, which must not throw. Fewer begin if the system grants no more threads.
  ThreadGroup(size_t count, std::function<void()> work);
  ThreadGroup(const ThreadGroup&) = delete;
  ThreadGroup& operator=(const ThreadGroup&) = delete;
  /// As finish(), without a limit.
  ~ThreadGroup();

  /// Withdraws the calls that have not begun, and returns whether the others end within the limit.
  bool finish(std::chrono::milliseconds limit);

 private:
  friend class ThreadPool;

  std::function<void()> work_;
  /// Guarded by the pool's mutex.
  size_t running_ = 0;
};

}  // namespace mpeval
