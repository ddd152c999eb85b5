#include "bench/harness/budget.hpp"

#include <string>

#include "engine/planner.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bench {

Budget find_budget(std::string_view name) {
  for (const Budget& budget : {Budget{"smoke", 0.001, 0.01}, Budget{"quick", 0.02, 1.5}, Budget{"full", 0.1, 25}}) {
    if (budget.name == name) return budget;
  }
  throw InputError("unknown budget '" + std::string(name) + "'; choose smoke, quick or full");
}

size_t affordable_points(const Algorithm& algorithm, Shape shape, const Settings& settings, const Budget& budget) {
  size_t points = shape.points;
  double seconds = plan_for(algorithm, shape, settings).estimate.seconds;
  const double fair_seconds_per_point = 1.1 * seconds / points;
  while (seconds > budget.target_seconds && shape.points > 1) {
    shape.points /= 2;
    const Estimate halved = plan_for(algorithm, shape, settings).estimate;
    if (!halved.refusal.empty() || halved.seconds > fair_seconds_per_point * shape.points) continue;
    points = shape.points;
    seconds = halved.seconds;
  }
  return points;
}

}  // namespace mpeval::bench
