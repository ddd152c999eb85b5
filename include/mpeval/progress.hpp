#pragma once

#include <functional>

namespace mpeval {

/// While it lives, each long loop that this thread starts in the library reports to it, on this thread, after the
/// first `patience` seconds and then between its tasks. If the handler throws, the call ends with that exception.
class ProgressWatch {
 public:
  /// `done` runs from 0 to 1, and is 1 only in a loop's last report.
  using Handler = std::function<void(double done, double seconds_left)>;

  explicit ProgressWatch(Handler handler, double patience = 1);
  ProgressWatch(const ProgressWatch&) = delete;
  ProgressWatch& operator=(const ProgressWatch&) = delete;
  ~ProgressWatch();

 private:
  friend class LoopProgress;

  Handler handler_;
  double patience_;
  ProgressWatch* outer_;
};

}  // namespace mpeval
