#include "bench/measure.hpp"

#include <variant>

#include "algorithms/planner.hpp"
#include "bench/memory.hpp"
#include "bench/verify.hpp"
#include "core/operations.hpp"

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

std::uint64_t input_bytes(const Polynomials& polynomials, const Table& points) {
  std::uint64_t bytes = points.cells.bytes();
  for (const Terms& member : polynomials.members) bytes += member.coefficients->bytes();
  return bytes;
}

bool prepares_from_points(const Algorithm& algorithm, Reuse reuse) {
  return algorithm.from_points.is_usual || (reuse == Reuse::points && algorithm.from_points.prepare != nullptr);
}

/// Settles the status and the number of points.
Measurement schedule(const Contender& contender, Shape shape, Reuse reuse, const Conditions& conditions) {
  const auto& [budget, settings, seed] = conditions;
  const Algorithm& algorithm = contender.algorithm;
  Measurement result{.contender = contender, .points = shape.points};
  Estimate estimate = algorithm.estimate(shape, settings);
  if (!estimate.refusal.empty()) {
    result.status = Measurement::Status::refused;
    result.note = estimate.refusal;
    return result;
  }

  // What a user would get is shown on the whole workload where the limit allows it.
  result.planned = contender.is_ours() && plan("auto", shape, settings, reuse).name == algorithm.name;
  // What is prepared from some of the points says nothing of all of them.
  if (!prepares_from_points(algorithm, reuse) && (!result.planned || estimate.seconds > budget.limit_seconds)) {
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

}  // namespace

Measurement measure(const Contender& contender, const Workload& workload, const Polynomials& polynomials,
                    const Conditions& conditions) {
  const Reuse reuse = workload.shares_points ? Reuse::points : Reuse::none;
  const Shape shape = Shape::of(polynomials, workload.points);
  Measurement result = schedule(contender, shape, reuse, conditions);
  if (result.status != Measurement::Status::measured) return result;

  const RingSpec& ring = polynomials.ring;
  const Table points = random_points(ring, result.points, polynomials.variables(), conditions.seed);
  const MemoryWatch memory;
  const auto run_phase = [&](const auto& call) {
    Phase phase;
    std::uint64_t operations = 0;
    const auto counted_call = [&] {
      operation_count = 0;
      call();
      operations = operation_count;
    };
    phase.timing = time_calls(counted_call, conditions.budget.target_seconds);
    if (contender.is_ours()) phase.operations = operations;
    if (const auto growth = memory.peak_growth()) phase.peak_bytes = input_bytes(polynomials, points) + *growth;
    return phase;
  };

  std::unique_ptr<Prepared> prepared;
  std::unique_ptr<PreparedPoints> prepared_points;
  result.prepare = run_phase([&] {
    prepared.reset();
    prepared_points.reset();
    if (prepares_from_points(contender.algorithm, reuse)) {
      prepared_points = contender.algorithm.from_points.prepare(points, shape, conditions.settings);
    } else {
      prepared = contender.algorithm.prepare(polynomials, points.rows, conditions.settings);
    }
  });

  // Fresh memory may still hold the last contender's answers.
  Table values(ring, points.rows, polynomials.members.size());
  values.cells = ElementArray::zeros(ring, values.cells.size());
  Details details;
  result.evaluate = run_phase([&] {
    details = prepared ? prepared->evaluate(points, values) : prepared_points->evaluate(polynomials, values);
  });
  result.note = describe(details);

  const std::string subject = std::string(contender.algorithm.name) + " on " + std::to_string(workload.support.size()) +
                              " terms over " + workload.ring;
  result.verified = verify_sample(polynomials, points, values, conditions.seed, subject);
  return result;
}

}  // namespace mpeval::bench
