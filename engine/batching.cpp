#include "engine/batching.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace mpeval {
namespace {

double row_bytes(const Shape& shape) {
  return static_cast<double>(shape.variables() + shape.supports.size()) * shape.ring.element_bytes();
}

size_t rows_within(double bytes, const Shape& shape, size_t most) {
  return std::bit_floor(static_cast<size_t>(std::clamp<double>(bytes / row_bytes(shape), 1, most)));
}

/// `seconds` is the time of the whole job.
Schedule preferred_batches(const Batches& batches, const Shape& shape, const Settings& settings, double seconds) {
  const size_t points = shape.points;
  if (batches.kind == Batches::one) return {.batch_size = points};
  if (batches.kind == Batches::large) return {.batch_size = std::min<size_t>(points, 1 << 20)};
  const size_t least = std::max(rows_within(1 << 24, shape, 4096),
                                batches.least_size != nullptr ? batches.least_size(shape, settings) : 1);
  const size_t threads = settings.threads;
  // With few batches each, threads would end far apart.
  if (points / least < 4 * threads) return {.batch_size = points};
  // A batch should stay in a cache of 1 MiB, and end within a quarter of a second for progress to show.
  const double timely = std::min(points / (8.0 * threads), 0.25 * points / (seconds * threads + 1e-9));
  const size_t most = std::max(rows_within(1 << 20, shape, 1 << 16), 2 * least);
  return {.batch_size = std::bit_floor(static_cast<size_t>(std::clamp<double>(timely, least, most))),
          .workers = settings.threads};
}

}  // namespace

void apply_memory_limit(Estimate& estimate, std::uint64_t limit) {
  if (!estimate.refusal.empty() || estimate.bytes <= limit) return;
  estimate.refusal = "it needs about " + describe_bytes(estimate.bytes) +
                     " of memory and the limit (Options::memory) is " + describe_bytes(limit);
}

Schedule schedule_batches(const PlanFunction& plan, const Batches& batches, const Shape& shape,
                          const Settings& settings) {
  const Plan whole = plan(shape, settings);
  Schedule schedule = preferred_batches(batches, shape, settings, whole.estimate.seconds);
  Estimate& estimate = schedule.plan.estimate;
  Shape held = shape;
  Settings reused = settings;
  reused.reuse = Reuse::polynomials;
  for (double bytes_before = HUGE_VAL;; schedule.batch_size /= 2) {
    held.points = std::min(shape.points, schedule.batch_size * schedule.workers);
    const double buffers = held.points * row_bytes(shape);
    // A plan for all the points may count memory for each, though only some are held.
    const bool is_roomy = whole.estimate.refusal.empty() && whole.estimate.bytes + buffers <= settings.memory / 2.0;
    if (held.points < shape.points && (!is_roomy || batches.kind == Batches::large || bytes_before < HUGE_VAL)) {
      schedule.plan = plan(held, reused);
      // What would be spent on no points at all is preparation, which only large batches may have to repeat.
      const double once =
          batches.kind == Batches::any ? plan({shape.ring, shape.supports}, reused).estimate.seconds : 0;
      estimate.seconds +=
          std::max(estimate.seconds - once, 0.0) * (static_cast<double>(shape.points) / held.points - 1);
    } else {
      schedule.plan = whole;
    }
    estimate.bytes += buffers;
    const bool may_shrink =
        batches.kind != Batches::one && schedule.batch_size > 1 && estimate.bytes < 0.99 * bytes_before;
    if (!schedule.is_possible() || estimate.bytes <= settings.memory || !may_shrink) break;
    bytes_before = estimate.bytes;
  }

  // Points are input. Batches shrink to keep them within the limit, but a job is not refused for their sake there.
  const double point_bytes = static_cast<double>(held.points) * shape.variables() * shape.ring.element_bytes();
  estimate.bytes -= point_bytes;
  apply_memory_limit(estimate, settings.memory);
  estimate.bytes += point_bytes;
  apply_memory_limit(estimate, settings.memory_with_points);
  if (batches.kind == Batches::one && whole.estimate.refusal.empty() && !schedule.is_possible()) {
    estimate.refusal += ", as it holds all the points at once";
  }
  return schedule;
}

}  // namespace mpeval
