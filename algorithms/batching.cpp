#include "algorithms/batching.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "algorithms/planner.hpp"

namespace mpeval {
namespace {

/// Their work is shared among all the points: a grid around them, or a tree over them.
bool needs_all_points(const Algorithm& algorithm) {
  return algorithm.name == "yates" || algorithm.name == "trimmed" || algorithm.from_points.is_usual;
}

/// Each call may build every table anew, so batches are large, and one runs at a time.
bool is_multimodular(const Algorithm& algorithm) {
  return algorithm.name == "kedlaya-umans" || algorithm.name.starts_with("bggku-");
}

double row_bytes(const Shape& shape) {
  return static_cast<double>(shape.variables() + shape.supports.size()) * shape.ring.element_bytes();
}

size_t rows_within(double bytes, const Shape& shape, size_t most) {
  return std::bit_floor(static_cast<size_t>(std::clamp<double>(bytes / row_bytes(shape), 1, most)));
}

/// The fewest points that keep one thread at full speed, a power of two. Nüsken-Ziegler takes up to 64 blocks at once,
/// and a block is no longer than the degree asks for.
size_t unit_of(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  const size_t usual = rows_within(1 << 24, shape, 4096);
  if (algorithm.name != "nusken-ziegler" || shape.variables() == 0) return usual;
  const std::uint64_t block = settings.block_size != 0 ? settings.block_size - 1 : std::ranges::max(shape.degrees());
  return std::max(usual, 64 * std::bit_ceil(std::min<std::uint64_t>(block, 1 << 21) + 1));
}

Batching preferred_batching(const Algorithm& algorithm, const Shape& shape, const Settings& settings, double seconds) {
  const size_t points = shape.points;
  if (needs_all_points(algorithm)) return {points};
  if (is_multimodular(algorithm)) return {std::min<size_t>(points, 1 << 20)};
  const size_t unit = unit_of(algorithm, shape, settings);
  const size_t threads = settings.threads;
  // With few batches each, threads would end far apart.
  if (points / unit < 4 * threads) return {points};
  // A batch should stay in the cache, and end soon enough for progress to show.
  const double timely = std::min(points / (8.0 * threads), 0.25 * points / (seconds * threads + 1e-9));
  const size_t most = std::max(rows_within(1 << 20, shape, 1 << 16), 2 * unit);
  return {std::bit_floor(static_cast<size_t>(std::clamp<double>(timely, unit, most))), settings.threads};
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
    if (held.points < shape.points && (!is_roomy || is_multimodular(algorithm) || bytes_before < HUGE_VAL)) {
      batching.tuned_points = held.points;
      batching.estimate = algorithm.estimate(held, settings);
      batching.estimate.seconds *= static_cast<double>(shape.points) / held.points;
    }
    const double bytes = batching.estimate.bytes += buffers;
    const bool may_shrink = !needs_all_points(algorithm) && batching.rows > 1 && bytes < 0.99 * bytes_before;
    if (!batching.estimate.refusal.empty() || bytes <= settings.memory || !may_shrink) break;
    bytes_before = bytes;
  }
  apply_memory_limit(batching.estimate, settings);
  if (needs_all_points(algorithm) && whole.refusal.empty() && !batching.estimate.refusal.empty()) {
    batching.estimate.refusal += ", as it holds all the points at once";
  }
  return batching;
}

}  // namespace mpeval
