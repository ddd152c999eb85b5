#include "algorithms/planner.hpp"

#include <string>

#include "algorithms/catalog.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {

Estimate estimate_within_limit(const Algorithm& algorithm, const Shape& shape, const Settings& settings, Reuse reuse) {
  const bool reuses = reuse == Reuse::points && algorithm.from_points.estimate != nullptr;
  Estimate estimate = (reuses ? algorithm.from_points.estimate : algorithm.estimate)(shape, settings);
  estimate.bytes += static_cast<double>(shape.points) * shape.supports.size() * shape.ring.element_bytes();
  if (estimate.refusal.empty() && estimate.bytes > settings.memory) {
    estimate.refusal = "it needs about " + describe_bytes(estimate.bytes) + " of memory and the limit (--memory) is " +
                       describe_bytes(settings.memory);
  }
  return estimate;
}

const Algorithm* fastest(const Shape& shape, const Settings& settings, Reuse reuse) {
  const Algorithm* best = nullptr;
  double best_seconds = 0;
  for (const Algorithm& algorithm : catalog()) {
    const Estimate estimate = estimate_within_limit(algorithm, shape, settings, reuse);
    if (estimate.refusal.empty() && (best == nullptr || estimate.seconds < best_seconds)) {
      best = &algorithm;
      best_seconds = estimate.seconds;
    }
  }
  return best;
}

const Algorithm& plan(std::string_view name, const Shape& shape, const Settings& settings, Reuse reuse) {
  if (name == "auto") {
    if (const Algorithm* best = fastest(shape, settings, reuse)) return *best;
    throw LimitError("no algorithm can do this job: " +
                     estimate_within_limit(catalog().front(), shape, settings, reuse).refusal);
  }
  const Algorithm& named = find_algorithm(name);
  const std::string refusal = estimate_within_limit(named, shape, settings, reuse).refusal;
  if (refusal.empty()) return named;
  const Algorithm* other = fastest(shape, settings, reuse);
  throw LimitError(std::string(name) + " cannot do this job: " + refusal +
                   (other != nullptr ? "; --algorithm " + std::string(other->name) + " can" : ""));
}

}  // namespace mpeval
