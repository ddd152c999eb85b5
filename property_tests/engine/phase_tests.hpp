#pragma once

#include <gtest/gtest.h>

#include <latch>
#include <optional>

#include "engine/meter.hpp"
#include "system/parallel.hpp"

namespace mpeval::testing {

inline void count_in(std::string_view name, std::uint64_t operations) {
  const Phase phase(name);
  operation_count += operations;
}

TEST(Phases, TheInnermostNameWinsAndEachMeterHasItsOwnTime) {
  std::optional<Meter> older(std::in_place);
  operation_count += 1;
  const Phase phase("outer");
  operation_count += 2;
  const Meter newer;
  count_in(std::string("a name that is made at run time"), 4);
  count_in("empty", 0);
  operation_count += 8;
  EXPECT_EQ(older->phases(), (PhaseCounts{{"other", 1}, {"outer", 10}, {"a name that is made at run time", 4}}));
  older.reset();
  count_in("outer", 16);
  EXPECT_EQ(newer.phases(), (PhaseCounts{{"outer", 24}, {"a name that is made at run time", 4}}));
}

TEST(Phases, OperationsOnDigitsHaveNone) {
  const Meter meter;
  in_phase("elements", [] {
    const CountedAs counted(3);
    { const CountedAs nested(50); }
    count_in("digits", 100);
  });
  count_in("later", 1);
  EXPECT_EQ(meter.phases(), (PhaseCounts{{"elements", 3}, {"later", 1}}));
}

TEST(Phases, EachIsCountedByPoints) {
  const Meter meter;
  {
    CountedByPoints counted;
    counted.set(2, 128);
    count_in("first", 6);
    operation_count += 2;
    counted.set(8, 1);
    count_in("second", 16);
    operation_count += 8;
  }
  count_in("second", 8);
  EXPECT_EQ(meter.phases(), (PhaseCounts{{"first", 384}, {"second", 10}, {"other", 129}}));
  EXPECT_EQ(meter.operations(), 523);
}

TEST(Phases, ThreadsInheritTheNameAndReportEvenIfTheyFail) {
  const Meter meter;
  std::latch all(3);
  const auto fail = [&](Tasks&) {
    operation_count += 1;
    const Phase phase("inner");
    operation_count += 10;
    all.arrive_and_wait();
    throw std::runtime_error("failed");
  };
  EXPECT_THROW(in_phase("loop", [&] { run_parallel(3, 3, fail); }), std::runtime_error);
  operation_count += 100;
  EXPECT_EQ(meter.phases(), (PhaseCounts{{"loop", 3}, {"inner", 30}, {"other", 100}}));
}

}  // namespace mpeval::testing
