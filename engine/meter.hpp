#pragma once

#include <chrono>

#include "core/phases.hpp"

namespace mpeval {

/// The time since its construction, and the ring operations of this thread and its loops since then.
class Meter {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }
  std::uint64_t operations() const { return operation_count - operations_before_; }
  /// They sum to operations().
  PhaseCounts phases() const { return tally_.counts(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::uint64_t operations_before_ = operation_count;
  PhaseTally tally_;
};

}  // namespace mpeval
