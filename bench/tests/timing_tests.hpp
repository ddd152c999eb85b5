#pragma once

#include <gtest/gtest.h>

#include <chrono>
#include <thread>

#include "bench/harness/timing.hpp"

namespace mpeval::bench {

TEST(Timing, ACallPastTheTargetIsWarmedUpUnlessItIsFarPast) {
  const auto calls_made = [](double seconds, double target_seconds) {
    size_t calls = 0;
    const auto call = [&] {
      ++calls;
      std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
    };
    EXPECT_EQ(time_calls(call, target_seconds).repetitions, 1U);
    return calls;
  };
  EXPECT_EQ(calls_made(0.31, 0.3), 2U);
  EXPECT_EQ(calls_made(0.06, 0.001), 1U);
}

}  // namespace mpeval::bench
