#pragma once

#include <atomic>
#include <chrono>
#include <thread>

#include "mpeval/progress.hpp"

namespace mpeval {

/// One long loop. It reports to this thread's ProgressWatch, if it has one, and loops within it stay silent.
class LoopProgress {
 public:
  LoopProgress();
  LoopProgress(const LoopProgress&) = delete;
  LoopProgress& operator=(const LoopProgress&) = delete;
  ~LoopProgress();

  /// Any thread may call it; only the one that made this object reports. It throws if the call is cancelled.
  void advance(double done);
  /// Another thread does its share of the loop through this. `work` must not throw.
  void run_as_member(const std::function<void()>& work) const;
  /// Makes check_cancelled() throw on all the loop's threads, also in loops within it. Whoever calls this must catch
  /// those exceptions, and throw the cause in their place.
  void cancel() { cancelled_ = true; }

  /// The body of check_cancelled().
  static void check_this_thread();

 private:
  /// Null if the loop is silent.
  ProgressWatch* watch_;
  const LoopProgress* outer_;
  std::atomic<bool> cancelled_ = false;
  std::thread::id thread_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace mpeval
