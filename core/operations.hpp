#pragma once

#include <cstdint>

#include "core/checkpoint.hpp"

namespace mpeval {

/// The ring operations that this thread has performed, with those of the parallel loops that it has finished.
/// Kernels add to it once per call. An addition, a multiplication, a multiply-add and a butterfly each count as one,
/// however many primes or limbs carry them.
[[gnu::visibility("hidden")]] inline thread_local std::uint64_t operation_count = 0;
/// Whether a CountedAs will replace what is being counted.
[[gnu::visibility("hidden")]] inline thread_local bool is_count_provisional = false;

/// Counts a scope as so many operations, in place of the operations on digits that carry them. It is a
/// checkpoint too.
class CountedAs {
 public:
  explicit CountedAs(std::uint64_t operations) : total_(operation_count + operations) {
    checkpoint(operations);
    is_count_provisional = true;
  }
  CountedAs(const CountedAs&) = delete;
  CountedAs& operator=(const CountedAs&) = delete;
  ~CountedAs() {
    operation_count = total_;
    is_count_provisional = was_provisional_;
  }

 private:
  std::uint64_t total_;
  bool was_provisional_ = is_count_provisional;
};

}  // namespace mpeval
