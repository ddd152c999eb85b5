#pragma once

#include <chrono>
#include <utility>

#include "mpeval/options.hpp"

namespace mpeval::cli {

class Stopwatch {
 public:
  /// The seconds since the last call, or since construction.
  double lap() {
    const auto now = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(now - std::exchange(start_, now)).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Prints the line of --stats to standard error.
void print_stats(const Statistics& statistics, double read_seconds, double write_seconds);

}  // namespace mpeval::cli
