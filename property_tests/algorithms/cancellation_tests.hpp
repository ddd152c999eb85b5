#pragma once

#include <future>
#include <latch>

#include "core/cancellable_lock.hpp"
#include "engine/catalog.hpp"
#include "property_tests/properties.hpp"
#include "property_tests/threads/stopping.hpp"
#include "system/parallel.hpp"

// These tests count checks and never read a clock.
namespace mpeval::testing {

inline void work_for_ever() {
  while (true) checkpoint(1);
}

TEST(Cancellation, ReachesNestedWorkersWhileTheCallerIsIdle) {
  const std::thread::id caller = std::this_thread::get_id();
  EXPECT_TRUE(stops_at_check(2, [&] {
    std::latch both(2);
    run_parallel(2, 2, [&](Tasks& /*tasks*/) {
      both.arrive_and_wait();
      if (std::this_thread::get_id() != caller) run_parallel(2, 2, [](Tasks& /*tasks*/) { work_for_ever(); });
    });
  }));
}

TEST(Cancellation, AWorkersFailureStopsTheOthers) {
  const auto worker = [](Tasks& tasks) { tasks.next() == 2 ? throw LimitError("full") : work_for_ever(); };
  EXPECT_THROW(run_parallel(3, 3, worker), LimitError);
}

TEST(Cancellation, EndsAWaitForALock) {
  CancellableLock::Mutex mutex;
  const CancellableLock held(mutex);
  const auto wait = [&] { return stops_at_check(1, [&] { const CancellableLock lock(mutex); }); };
  EXPECT_TRUE(std::async(std::launch::async, wait).get());
}

TEST(Cancellation, ACheckOutlivesANewerWatchAndMayCallTheLibrary) {
  const Ring ring = Ring::parse("2^255-19");
  const Polynomial f = Polynomial::random(ring, {{30, 30}}, 1);
  const Points points = Points::random(ring, 2, 40, 2);
  const auto values = [&] { return evaluate(f, points, {.algorithm = "direct", .threads = 1}).to_array(); };
  const std::vector<std::uint64_t> expected = values();
  size_t checks = 0;
  const ProgressWatch outer({}, 1, [&] {
    ++checks;
    EXPECT_EQ(values(), expected);
  });
  const ProgressWatch inner([](double /*done*/, double /*seconds_left*/) {});
  EXPECT_EQ(values(), expected);
  EXPECT_GT(checks, 0);
}

/// Each of these is one task or has no loop of tasks at all, and would take from a second to hours.
TEST(Cancellation, ReachesWorkWithinATask) {
  constexpr size_t more_than_tasks = 30;
  const Ring ring = Ring::parse("2^61-1");
  const Polynomial f = Polynomial::random(ring, {{300, 300}}, 1);
  const Points points = Points::random(ring, 2, 256, 2);
  for (const char* name : {"reference", "horner"}) {
    const Evaluator evaluator(f, {.algorithm = name, .threads = 1});
    EXPECT_TRUE(stops_at_check(more_than_tasks, [&] { evaluator(points); })) << name;
  }
  const Polynomial inner = Polynomial::random(ring, {{1000}, {}, {}, 2}, 3);
  const Polynomial modulus = Polynomial::parse(ring, "t^1001 + 1");
  const Polynomial forms = Polynomial::parse(ring, "u + v + 1, u - v + 2");
  EXPECT_TRUE(stops_at_check(more_than_tasks, [&] { compose(f, inner, modulus); }));
  EXPECT_TRUE(stops_at_check(more_than_tasks, [&] { substitute(f, forms); }));
  EXPECT_TRUE(stops_at_check(more_than_tasks, [&] { Polynomial::parse(ring, "(a + b + c + d + e + f + g + 1)^20"); }));
  EXPECT_TRUE(stops_at_check(more_than_tasks, [] { Ring::parse("GF(2^521-1)[a]/(a^100+a+3)"); }));

  // Few operations, on long elements.
  const Ring wide = Ring::parse("Z/3^9000");
  const Evaluator evaluator(Polynomial::random(wide, {{2000}}, 1), {.algorithm = "horner", .threads = 1});
  const Points few = Points::random(wide, 1, 8, 2);
  EXPECT_TRUE(stops_at_check(more_than_tasks, [&] { evaluator(few); }));
}

TEST(Cancellation, LeavesEveryEvaluatorUsable) {
  std::map<std::string_view, size_t> cancelled;
  for (const char* name : {"GF(2^4)", "257"}) {
    const Ring ring = Ring::parse(name);
    const Points points = Points::random(ring, 2, 100, 2);
    for (const Algorithm& entry : catalog()) {
      const std::uint64_t degree = prepares_from_points(entry) ? 7 : 2;
      const Polynomial f = Polynomial::random(ring, {{degree, degree}}, 1);
      const Estimate estimate = estimate_of(entry.name, Shape::of(Internals::core(f), points.size()), {});
      if (!estimate.refusal.empty() || (estimate.seconds > 0.05 && cancelled[entry.name] > 0)) continue;
      const Table expected = reference::evaluate(Internals::core(f), Internals::core(points));
      const Options options{.algorithm = std::string(entry.name), .threads = 2};
      const Evaluator of_polynomial(f, options, points.size());
      const Evaluator of_points(points, f, options);
      const auto check = [&](const std::function<Values()>& call) {
        for (const size_t number : {1, 2, 3, 5, 8}) cancelled[entry.name] += stops_at_check(number, call) ? 1 : 0;
        EXPECT_EQ(Internals::core(call()), expected) << entry.name;
      };
      check([&] { return of_polynomial(points); });
      if (prepares_from_points(entry)) check([&] { return of_points(f); });
    }
  }
  for (const Algorithm& entry : catalog()) EXPECT_GT(cancelled[entry.name], 0) << entry.name;
}

}  // namespace mpeval::testing
