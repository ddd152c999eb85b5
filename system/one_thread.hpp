#pragma once

#include <utility>

namespace mpeval {

/// While it lives, the parallel loops that this thread starts stay on it: it is one of many that are busy already.
class OnOneThread {
 public:
  OnOneThread() : outer_(std::exchange(is_on, true)) {}
  OnOneThread(const OnOneThread&) = delete;
  OnOneThread& operator=(const OnOneThread&) = delete;
  ~OnOneThread() { is_on = outer_; }

  static inline thread_local bool is_on = false;

 private:
  bool outer_;
};

}  // namespace mpeval
