#pragma once

#include "core/algorithm.hpp"

namespace mpeval {

/// An algorithm's plan, and how the points come to it.
struct Schedule {
  const Algorithm* algorithm = nullptr;
  /// Its estimate is of the whole job, with the points and values that are held at once, and the memory limit applied.
  Plan plan;
  /// The points of a batch. It is all of them if they are in memory or few, or if the algorithm needs that.
  size_t batch_size = too_many;
  /// The threads that each take a batch at a time. If there is one, the algorithm shares each batch among all.
  unsigned workers = 1;

  bool is_possible() const { return plan.estimate.refusal.empty(); }
};

using PlanFunction = std::function<Plan(const Shape&, const Settings&)>;

/// Gives an estimate that passes the limit its refusal.
void apply_memory_limit(Estimate& estimate, std::uint64_t limit);

/// For points that are not in memory: batches that cost the algorithm no speed, or smaller ones if the memory limit
/// asks for that. It leaves the schedule's algorithm unset.
Schedule schedule_batches(const PlanFunction& plan, const Batches& batches, const Shape& shape,
                          const Settings& settings);

}  // namespace mpeval
