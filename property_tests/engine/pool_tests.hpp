#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <latch>
#include <mutex>
#include <set>

#include "core/operations.hpp"
#include "system/parallel.hpp"

namespace mpeval::testing {

/// Runs a loop in which each of so many threads must take part, and adds their numbers to the set.
inline void meet(unsigned threads, std::set<pid_t>& seen) {
  std::latch all(threads);
  std::mutex mutex;
  run_parallel(threads, threads, [&](Tasks& tasks) {
    all.arrive_and_wait();
    while (tasks.next()) operation_count += 5;
    const std::scoped_lock lock(mutex);
    seen.insert(gettid());
  });
}

TEST(Pool, LoopsShareThreadsAndCountOnlyTheirOwnOperations) {
  constexpr size_t loops = 200;
  std::set<pid_t> seen;
  const std::uint64_t before = operation_count;
  for (size_t i = 0; i < loops; ++i) meet(3, seen);
  EXPECT_EQ(operation_count - before, loops * 3 * 5);
  EXPECT_GE(seen.size(), 3);
  EXPECT_LT(seen.size(), loops / 4);
}

TEST(Pool, AForkedChildGetsThreadsOfItsOwn) {
  std::set<pid_t> seen;
  meet(3, seen);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    meet(3, seen);
    _exit(seen.size() == 6 ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

}  // namespace mpeval::testing
