#include "engine/planner.hpp"

#include <string>

#include "engine/catalog.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {

void apply_memory_limit(Estimate& estimate, const Settings& settings) {
  if (!estimate.refusal.empty() || estimate.bytes <= settings.memory) return;
  estimate.refusal = "it needs about " + describe_bytes(estimate.bytes) +
                     " of memory and the limit (Options::memory) is " + describe_bytes(settings.memory);
}

Estimate estimate_within_limit(const Algorithm& algorithm, const Shape& shape, const Settings& settings, Reuse reuse) {
  const bool reuses = reuse == Reuse::points && algorithm.from_points.estimate != nullptr;
  Estimate estimate = (reuses ? algorithm.from_points.estimate : algorithm.estimate)(shape, settings);
  estimate.bytes += static_cast<double>(shape.points) * shape.supports.size() * shape.ring.element_bytes();
  apply_memory_limit(estimate, settings);
  return estimate;
}

const Algorithm* fastest(const Estimator& estimate_of) {
  const Algorithm* best = nullptr;
  double best_seconds = 0;
  for (const Algorithm& algorithm : catalog().subspan(1)) {
    const Estimate estimate = estimate_of(algorithm);
    if (estimate.refusal.empty() && (best == nullptr || estimate.seconds < best_seconds)) {
      best = &algorithm;
      best_seconds = estimate.seconds;
    }
  }
  // The reference evaluator checks the others, and takes a job only if none of them fits.
  if (best == nullptr && estimate_of(catalog().front()).refusal.empty()) return &catalog().front();
  return best;
}

const Algorithm& plan(std::string_view name, const Estimator& estimate_of) {
  if (name == "auto") {
    if (const Algorithm* best = fastest(estimate_of)) return *best;
    throw LimitError("no algorithm can do this job: " + estimate_of(catalog().front()).refusal);
  }
  const Algorithm& named = find_algorithm(name);
  const std::string refusal = estimate_of(named).refusal;
  if (refusal.empty()) return named;
  const Algorithm* other = fastest(estimate_of);
  throw LimitError(std::string(name) + " cannot do this job: " + refusal +
                   (other != nullptr ? "; Options::algorithm = \"" + std::string(other->name) + "\" can" : ""));
}

const Algorithm* fastest(const Shape& shape, const Settings& settings, Reuse reuse) {
  return fastest([&](const Algorithm& entry) { return estimate_within_limit(entry, shape, settings, reuse); });
}

const Algorithm& plan(std::string_view name, const Shape& shape, const Settings& settings, Reuse reuse) {
  return plan(name, [&](const Algorithm& entry) { return estimate_within_limit(entry, shape, settings, reuse); });
}

}  // namespace mpeval
