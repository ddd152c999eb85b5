#pragma once

#include <cstddef>
#include <functional>

#include "mpeval/progress.hpp"

namespace mpeval {

struct Stop {};

/// Whether the call was still running at that check, and so was cancelled.
inline bool stops_at_check(std::size_t number, const std::function<void()>& call) {
  std::size_t checks = 0;
  const ProgressWatch watch({}, 1, [&] {
    if (++checks >= number) throw Stop();
  });
  try {
    call();
  } catch (const Stop&) {
    return true;
  }
  return false;
}

}  // namespace mpeval
