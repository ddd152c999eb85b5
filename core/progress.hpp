#pragma once

#include <chrono>
#include <thread>

#include "mpeval/progress.hpp"

namespace mpeval {

/// Reports one loop to this thread's ProgressWatch, if it has one. Loops within it stay silent.
class LoopProgress {
 public:
  LoopProgress();
  LoopProgress(const LoopProgress&) = delete;
  LoopProgress& operator=(const LoopProgress&) = delete;
  ~LoopProgress();

  /// Any thread may call it; only the one that made this object reports.
  void advance(double done);

 private:
  ProgressWatch* watch_;
  std::thread::id thread_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace mpeval
