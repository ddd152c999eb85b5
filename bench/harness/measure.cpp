#include "bench/harness/measure.hpp"

#include <variant>

#include "algorithms/trimmed/trimmed.hpp"
#include "algorithms/yates/yates.hpp"
#include "bench/harness/memory.hpp"
#include "bench/harness/verify.hpp"
#include "core/operations.hpp"
#include "engine/catalog.hpp"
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

bool prepares_from_points(const Algorithm& algorithm, const Workload& workload) {
  return algorithm.from_points.is_usual || (workload.shares_points && algorithm.from_points.prepare != nullptr);
}

/// Null for an algorithm that has no form for grids.
const GridAlgorithm* on_grids(const Algorithm& algorithm) {
  for (const GridAlgorithm* entry : {&yates::on_grids(), &trimmed::on_grids()}) {
    if (entry->name == algorithm.name) return entry;
  }
  return nullptr;
}

Estimate estimate_whole(const Algorithm& algorithm, const Workload& workload, const Shape& shape,
                        const Settings& settings) {
  if (!workload.grid) return algorithm.estimate(shape, settings);
  const GridAlgorithm* entry = on_grids(algorithm);
  return entry != nullptr ? entry->estimate(shape, *workload.grid, settings) : Estimate{0, 0, "it is not for grids"};
}

/// As evaluate() on a Grid chooses: Yates's algorithm on a whole product, and otherwise the lower estimate.
const Algorithm* fastest_on_grid(const Shape& shape, const Support& indices, const Settings& settings) {
  const Algorithm* best = nullptr;
  double best_seconds = 0;
  for (const Algorithm& algorithm : catalog()) {
    const GridAlgorithm* entry = on_grids(algorithm);
    if (entry == nullptr) continue;
    const Estimate estimate = entry->estimate(shape, indices, settings);
    if (!estimate.refusal.empty() || estimate.bytes > settings.memory) continue;
    if (!entry->trims && indices.kind() == Support::Kind::box) return &algorithm;
    if (best == nullptr || estimate.seconds < best_seconds) {
      best = &algorithm;
      best_seconds = estimate.seconds;
    }
  }
  return best;
}

/// Settles the status and the number of points.
Measurement schedule(const Contender& contender, const Workload& workload, Shape shape, const Conditions& conditions) {
  const auto& [budget, settings, seed, clock] = conditions;
  const Algorithm& algorithm = contender.algorithm;
  Measurement result{.contender = contender, .points = shape.points};
  Estimate estimate = estimate_whole(algorithm, workload, shape, settings);
  if (!estimate.refusal.empty()) {
    result.status = Measurement::Status::refused;
    result.note = estimate.refusal;
    return result;
  }

  const Algorithm* planned = contender.is_ours() ? planned_algorithm(workload, settings) : nullptr;
  result.planned = planned != nullptr && planned->name == algorithm.name;
  // What is prepared from some of the points says nothing of all of them.
  const bool may_cut = !workload.is_indivisible && !workload.grid && !prepares_from_points(algorithm, workload);
  // What a user would get is shown on the whole workload where the limit allows it.
  if (may_cut && (!result.planned || estimate.seconds > budget.limit_seconds)) {
    shape.points = affordable_points(algorithm, shape, settings, budget);
    estimate = algorithm.estimate(shape, settings);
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
    if (prepares_from_points(algorithm, workload)) {
      prepared_points = algorithm.from_points.prepare(points, shape, conditions.settings);
    } else {
      prepared = algorithm.prepare(polynomials, points.rows, conditions.settings);
    }
  });

  // Fresh memory may still hold the last contender's answers.
  Table values(ring, points.rows, polynomials.members.size());
  values.cells = ElementArray::zeros(ring, values.cells.size());
  Details details;
  result.evaluate = meter.run([&] {
    details = prepared ? prepared->evaluate(points, values) : prepared_points->evaluate(polynomials, values);
  });
  result.note = describe(details);
  result.verified = verify_sample(polynomials, points, values, conditions.seed, subject(result.contender, workload));
  return result;
}

Measurement run_on_grid(Measurement result, const Workload& workload, const Polynomials& polynomials,
                        const GridSpec& grid, const Conditions& conditions) {
  const GridAlgorithm& algorithm = *on_grids(result.contender.algorithm);
  const PhaseMeter meter(result.contender, conditions, coefficient_bytes(polynomials));
  Table values;
  Details details;
  result.evaluate = meter.run([&] {
    values = {};
    values = algorithm.evaluate(polynomials, grid, conditions.settings, details);
  });
  result.note = describe(details);
  result.verified = verify_sample(polynomials, grid, values, conditions.seed, subject(result.contender, workload));
  return result;
}

}  // namespace

const Algorithm* planned_algorithm(const Workload& workload, const Settings& settings) {
  if (workload.grid) return fastest_on_grid(workload.shape(), *workload.grid, settings);
  return fastest(workload.shape(), settings, workload.shares_points ? Reuse::points : Reuse::none);
}

Measurement measure(const Contender& contender, const Workload& workload, const Polynomials& polynomials,
                    const Conditions& conditions) {
  Measurement result = schedule(contender, workload, Shape::of(polynomials, workload.points), conditions);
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
