#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "bench/harness/file/sweep_file.hpp"
#include "bench/harness/inputs.hpp"
#include "reference/reference.hpp"

namespace mpeval::bench {

inline Workload workload_of(const std::string& ring, const Support& support, size_t points, size_t polynomials = 1) {
  return {ring, Ring::parse(ring), support, points, polynomials};
}

/// Every ring that a sweep uses, in shapes that end on a short batch. GF(31) repeats coordinates within a block.
inline std::vector<Workload> small_workloads() {
  std::vector<Workload> workloads{
      workload_of("GF(31)", Support::box({9, 6}), 2100), workload_of("GF(31)", Support::box({0, 0}), 1),
      workload_of("GF(31)", Support::box({12}), 40), workload_of("GF(31)", Support::box({2, 0, 3, 1, 4}), 40)};
  std::set<std::pair<std::string, bool>> kinds;
  for (const auto& entry : built_in_sweeps()) {
    for (const Workload& job : find_sweep(entry.first).workloads) kinds.emplace(job.ring_text, job.polynomials > 1);
  }
  for (const auto& [ring, has_several] : kinds) {
    workloads.push_back(workload_of(ring, Support::box({4, 6}), 263));
    if (has_several) workloads.push_back(workload_of(ring, Support::trimmed({2, 2, 2}, 2), 2100, 3));
  }
  return workloads;
}

TEST(Peers, AgreeWithTheReferenceAtEveryPoint) {
  const std::vector<Workload> workloads = small_workloads();
  for (const Contender& peer : peers()) {
    EXPECT_EQ(std::ranges::count(peer_names(), peer.name()), 1);
    size_t accepted = 0;
    for (const Workload& workload : workloads) {
      Inputs inputs(workload, 1);
      const Plan plan = peer.algorithm.plan(inputs.shape(workload.points), {});
      if (!plan.estimate.refusal.empty()) continue;
      ++accepted;
      const Table& points = inputs.points(workload.points);
      Table values(workload.spec(), workload.points, workload.polynomials);
      values.cells = ElementArray::zeros(workload.spec(), values.cells.size());
      plan.prepare(inputs.polynomials())->evaluate(points, values, 1);
      EXPECT_TRUE(values == reference::evaluate(inputs.polynomials(), points))
          << peer.name() << ", " << workload.ring_text;
    }
    EXPECT_GT(accepted, 0U) << peer.name();
  }
}

}  // namespace mpeval::bench
