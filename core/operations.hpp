#pragma once

#include <cstdint>

namespace mpeval {

/// The ring operations that this thread has performed, with those of the parallel loops that it has finished.
/// Kernels add to it once per call. An addition, a multiplication, a multiply-add and a butterfly each count as one,
/// however many primes or limbs carry them.
inline thread_local std::uint64_t operation_count = 0;

}  // namespace mpeval
