#include <gtest/gtest.h>

#include "bench/harness/contenders.hpp"
#include "bench/harness/sweeps.hpp"
#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval::bench {
namespace {

/// Every ring that a sweep uses, in shapes that end on a short batch. GF(31) repeats coordinates within a block.
std::vector<Workload> small_workloads() {
  std::vector<Workload> workloads{{"GF(31)", Support::box({9, 6}), 2100},
                                  {"GF(31)", Support::box({0, 0}), 1},
                                  {"GF(31)", Support::box({12}), 40},
                                  {"GF(31)", Support::box({2, 0, 3, 1, 4}), 40}};
  for (const Sweep& sweep : sweeps()) {
    for (const Workload& workload : sweep.workloads) {
      if (workload.ring == workloads.back().ring) continue;
      workloads.push_back({workload.ring, Support::box({4, 6}), 263});
      if (workload.polynomials > 1) workloads.push_back({workload.ring, Support::trimmed({2, 2, 2}, 2), 2100, 3});
    }
  }
  return workloads;
}

TEST(Peers, AgreeWithTheReferenceAtEveryPoint) {
  for (const Contender& peer : peers()) {
    size_t accepted = 0;
    for (const Workload& workload : small_workloads()) {
      const Shape shape = workload.shape();
      const Plan plan = peer.algorithm.plan(shape, {});
      if (!plan.estimate.refusal.empty()) continue;
      ++accepted;
      const Polynomials polynomials = random_polynomials(shape, 1);
      const Table points = random_points(shape.ring, shape.points, shape.variables(), 1);
      Table values(shape.ring, shape.points, workload.polynomials);
      values.cells = ElementArray::zeros(shape.ring, values.cells.size());
      plan.prepare(polynomials)->evaluate(points, values, 1);
      EXPECT_TRUE(values == reference::evaluate(polynomials, points)) << peer.algorithm.name << ", " << workload.ring;
    }
    EXPECT_GT(accepted, 0U) << peer.algorithm.name;
  }
}

TEST(Peers, AMisspeltNameIsAnError) { EXPECT_THROW(contenders({"ntl-matirx"}), InputError); }

}  // namespace
}  // namespace mpeval::bench
