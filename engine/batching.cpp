#include "engine/batching.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/planner.hpp"

namespace mpeval {
namespace {

double row_bytes(const Shape& shape) {
  return static_cast<double>(shape.variables() + shape.supports.size()) * shape.ring.element_bytes();
}

size_t rows_within(double bytes, const Shape& shape, size_t most) {
  return std::bit_floor(static_cast<size_t>(std::clamp<double>(bytes / row_bytes(shape), 1, most)));
}

size_t unit_of(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  const auto least_batch = algorithm.appetite.least_batch;
  return std::max(rows_within(1 << 24, shape, 4096), least_batch != nullptr ? least_batch(shape, settings) : 1);
}

Batching preferred_batching(const Algorithm& algorithm, const Shape& shape, const Settings& settings, double seconds) {
  const size_t points = shape.points;
  if (algorithm.appetite.kind == Appetite::all) return {points};
  if (algorithm.appetite.kind == Appetite::many) return {std::min<size_t>(points, 1 << 20)};
  const size_t unit = unit_of(algorithm, shape, settings);
  const size_t threads = settings.threads;
  // With few batches each, threads would end far apart.
  if (points / unit < 4 * threads) return {points};
  // A batch should stay in the cache, and end soon enough for progress to show.
  const double timely = std::min(points / (8.0 * threads), 0.25 * points / (seconds * threads + 1e-9));
  const size_t most = std::max(rows_within(1 << 20, shape, 1 << 16), 2 * unit);
  return {std::bit_floor(static_cast<size_t>(std::clamp<double>(timely, unit, most))), settings.threads};
}

/// Points are input. Batches shrink to keep them within --memory, but a job is not refused for their sake at that
/// limit.
void apply_memory_limits(Batching& batching, const Shape& shape, const Settings& settings) {
  const double held = std::min(shape.points, batching.rows * batching.workers);
  const double point_bytes = held * shape.variables() * shape.ring.element_bytes();
  batching.estimate.bytes -= point_bytes;
  apply_memory_limit(batching.estimate, settings);
  batching.estimate.bytes += point_bytes;
  apply_memory_limit(batching.estimate, {.memory = settings.memory_with_points});
}

}  // namespace

Batching choose_batching(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  const Estimate whole = algorithm.estimate(shape, settings);
  Batching batching = preferred_batching(algorithm, shape, settings, whole.seconds);
  for (double bytes_before = HUGE_VAL;; batching.rows /= 2) {
    Shape held = shape;
    held.points = std::min(shape.points, batching.rows * batching.workers);
    const double buffers = held.points * row_bytes(shape);
    batching.tuned_points = shape.points;
    batching.estimate = whole;
    // An estimate for all the points may count memory for each, though only some are held.
    const bool is_roomy = whole.refusal.empty() && whole.bytes + buffers <= settings.memory / 2.0;
    if (held.points < shape.points &&
        (!is_roomy || algorithm.appetite.kind == Appetite::many || bytes_before < HUGE_VAL)) {
      batching.tuned_points = held.points;
      batching.estimate = algorithm.estimate(held, settings);
      batching.estimate.seconds *= static_cast<double>(shape.points) / held.points;
    }
    const double bytes = batching.estimate.bytes += buffers;
    const bool may_shrink =
        algorithm.appetite.kind != Appetite::all && batching.rows > 1 && bytes < 0.99 * bytes_before;
    if (!batching.estimate.refusal.empty() || bytes <= settings.memory || !may_shrink) break;
    bytes_before = bytes;
  }
  apply_memory_limits(batching, shape, settings);
  if (algorithm.appetite.kind == Appetite::all && whole.refusal.empty() && !batching.estimate.refusal.empty()) {
    batching.estimate.refusal += ", as it holds all the points at once";
  }
  return batching;
}

}  // namespace mpeval
