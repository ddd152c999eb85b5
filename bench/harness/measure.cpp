#include "bench/harness/measure.hpp"

#include <variant>

#include "bench/harness/memory.hpp"
#include "bench/harness/verify.hpp"
#include "core/operations.hpp"
#include "engine/planner.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bench {
namespace {

std::string describe(const Details& details) {
  std::string text;
  for (const auto& [name, value] : details) {
    const auto* number = std::get_if<std::uint64_t>(&value);
    text += text.empty() ? "" : "; ";
    text += name + "=" + (number != nullptr ? std::to_string(*number) : std::get<std::string>(value));
  }
  return text;
}

std::uint64_t coefficient_bytes(const Polynomials& polynomials) {
  std::uint64_t bytes = 0;
  for (const Terms& member : polynomials.members) bytes += member.coefficients->bytes();
  return bytes;
}

std::string subject(const Contender& contender, const Workload& workload) {
  return std::string(contender.algorithm.name) + " on " + std::to_string(workload.support.size()) + " terms over " +
         workload.ring;
}

/// The shape must not outlive the workload.
Shape on_its_points(Shape shape, const Workload& workload) {
  if (workload.grid) shape.grid = &*workload.grid;
  return shape;
}

Settings sharing(Settings settings, const Workload& workload) {
  if (workload.shares_points) settings.reuse = Reuse::points;
  return settings;
}

/// With the preparation, even where that is shared.
Estimate estimate_whole(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  if (shape.grid != nullptr && algorithm.takes == PointKind::listed) return {.refusal = "it is not for grids"};
  return plan_for(algorithm, shape, settings).estimate;
}

/// Settles the status and the number of points.
Measurement schedule(const Contender& contender, const Workload& workload, Shape shape, const Conditions& conditions) {
  const auto& [budget, settings, seed, clock] = conditions;
  const Algorithm& algorithm = contender.algorithm;
  Measurement result{.contender = contender, .points = shape.points};
  Estimate estimate = estimate_whole(algorithm, shape, settings);
  if (!estimate.refusal.empty()) {
    result.status = Measurement::Status::refused;
    result.note = estimate.refusal;
    return result;
  }

  const Algorithm* planned = contender.is_ours() ? planned_algorithm(workload, settings) : nullptr;
  result.planned = planned != nullptr && planned->name == algorithm.name;
  // What is prepared from some of the points says nothing of all of them.
  const bool may_cut = !workload.is_indivisible && !workload.grid &&
                       !plan_for(algorithm, shape, sharing(settings, workload)).prepare_points;
  // What a user would get is shown on the whole workload where the limit allows it.
  if (may_cut && (!result.planned || estimate.seconds > budget.limit_seconds)) {
    shape.points = affordable_points(algorithm, shape, settings, budget);
    estimate = estimate_whole(algorithm, shape, settings);
  }
  result.points = shape.points;
  result.estimated_seconds = estimate.seconds;
  if (estimate.seconds > budget.limit_seconds || estimate.bytes > settings.memory) {
    result.status = Measurement::Status::over_budget;
  }
  return result;
}

/// Times and counts the phases of one measurement, and watches memory from before the first.
class PhaseMeter {
 public:
  PhaseMeter(const Contender& contender, const Conditions& conditions, std::uint64_t input_bytes)
      : counts_(contender.is_ours()),
        target_seconds_(conditions.budget.target_seconds),
        clock_(conditions.clock),
        input_bytes_(input_bytes) {}

  Phase run(const std::function<void()>& call) const {
    Phase phase;
    std::uint64_t operations = 0;
    const auto counted_call = [&] {
      operation_count = 0;
      call();
      operations = operation_count;
    };
    phase.timing = time_calls(counted_call, target_seconds_, clock_);
    if (counts_) phase.operations = operations;
    if (const auto growth = memory_.peak_growth()) phase.peak_bytes = input_bytes_ + *growth;
    return phase;
  }

 private:
  bool counts_;
  double target_seconds_;
  Clock clock_;
  std::uint64_t input_bytes_;
  MemoryWatch memory_;
};

Measurement run_at_points(Measurement result, const Workload& workload, const Polynomials& polynomials,
                          const Conditions& conditions) {
  const Algorithm& algorithm = result.contender.algorithm;
  const RingSpec& ring = polynomials.ring;
  const Shape shape = Shape::of(polynomials, result.points);
  const Table points = random_points(ring, result.points, polynomials.variables(), conditions.seed);
  const PhaseMeter meter(result.contender, conditions, coefficient_bytes(polynomials) + points.cells.bytes());

  std::unique_ptr<Prepared> prepared;
  std::unique_ptr<PreparedPoints> prepared_points;
  result.prepare = meter.run([&] {
    prepared.reset();
    prepared_points.reset();
    const Plan plan = plan_for(algorithm, shape, sharing(conditions.settings, workload));
    if (plan.prepare_points) {
      prepared_points = plan.prepare_points(points);
    } else {
      prepared = plan.prepare(polynomials);
    }
  });

  // Fresh memory may still hold the last contender's answers.
  Table values(ring, points.rows, polynomials.members.size());
  values.cells = ElementArray::zeros(ring, values.cells.size());
  Details details;
  result.evaluate = meter.run([&] {
    details = prepared ? prepared->evaluate(points, values, conditions.settings.threads)
                       : prepared_points->evaluate(polynomials, values);
  });
  result.note = describe(details);
  result.verified = verify_sample(polynomials, points, values, conditions.seed, subject(result.contender, workload));
  return result;
}

Measurement run_on_grid(Measurement result, const Workload& workload, const Polynomials& polynomials,
                        const GridSpec& grid, const Conditions& conditions) {
  const Plan plan = result.contender.algorithm.plan(on_its_points(Shape::of(polynomials, result.points), workload),
                                                    conditions.settings);
  const PhaseMeter meter(result.contender, conditions, coefficient_bytes(polynomials));
  Table values;
  Details details;
  result.evaluate = meter.run([&] {
    values = {};
    values = plan.evaluate_grid(polynomials, grid, details);
  });
  result.note = describe(details);
  result.verified = verify_sample(polynomials, grid, values, conditions.seed, subject(result.contender, workload));
  return result;
}

}  // namespace

const Algorithm* planned_algorithm(const Workload& workload, const Settings& settings) {
  const auto best = Planner{on_its_points(workload.shape(), workload), sharing(settings, workload)}.fastest();
  return best ? best->algorithm : nullptr;
}

Measurement measure(const Contender& contender, const Workload& workload, const Polynomials& polynomials,
                    const Conditions& conditions) {
  Measurement result =
      schedule(contender, workload, on_its_points(Shape::of(polynomials, workload.points), workload), conditions);
  if (result.status != Measurement::Status::measured) return result;
  try {
    if (!workload.grid) return run_at_points(result, workload, polynomials, conditions);
    const GridSpec grid = random_grid(polynomials.ring, *workload.grid, conditions.seed);
    return run_on_grid(result, workload, polynomials, grid, conditions);
  } catch (const LimitError& error) {
    // Some limits show only once the work has begun, and the other measurements still stand.
    result.status = Measurement::Status::refused;
    result.note = error.what();
    return result;
  }
}

}  // namespace mpeval::bench
