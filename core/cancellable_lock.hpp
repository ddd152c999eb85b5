#pragma once

#include <chrono>
#include <mutex>

#include "core/checkpoint.hpp"

namespace mpeval {

/// How long a thread that waits for others sleeps between checks.
inline constexpr std::chrono::milliseconds wait_between_checks{10};

/// For a mutex that is held over long work: a call can be cancelled while it waits. The mutex is recursive, since a
/// check may call the library.
class CancellableLock {
 public:
  using Mutex = std::recursive_timed_mutex;

  explicit CancellableLock(Mutex& mutex) : lock_(mutex, std::try_to_lock) {
    // GCC 12's ThreadSanitizer sees a wait by the system's clock, but not one by the steady clock.
    while (!lock_ && !lock_.try_lock_until(std::chrono::system_clock::now() + wait_between_checks)) check_cancelled();
  }

 private:
  std::unique_lock<Mutex> lock_;
};

}  // namespace mpeval
