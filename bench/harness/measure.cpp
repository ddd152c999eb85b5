#include "bench/harness/measure.hpp"

#include <variant>

#include "bench/harness/csv.hpp"
#include "bench/harness/memory.hpp"
#include "bench/harness/tasks.hpp"
#include "engine/meter.hpp"
#include "engine/planner.hpp"
#include "mpeval/errors.hpp"

namespace mpeval::bench {
namespace {

std::string describe(const Details& details) {
  std::string text;
  for (const auto& [name, value] : details) {
    const auto* number = std::get_if<std::uint64_t>(&value);
    add_item(text, name, number != nullptr ? std::to_string(*number) : std::get<std::string>(value));
  }
  return text;
}

Settings timed_settings(const Workload& workload, const Conditions& conditions, bool takes_threads) {
  Settings settings = workload.settings;
  settings.isa = conditions.isa;
  settings.memory = memory_limit;
  if (!takes_threads) settings.threads = 1;
  return settings;
}

Settings fixed_settings(const Workload& workload) { return timed_settings(workload, {.isa = Isa::baseline}, false); }

/// So that an estimate includes the preparation from the points.
Settings unshared(Settings settings) {
  if (settings.reuse == Reuse::points) settings.reuse = Reuse::none;
  return settings;
}

bool is_on_grid(const Algorithm& algorithm, const Workload& workload) {
  return workload.grid && algorithm.takes != PointKind::listed;
}

/// An algorithm for lists gets a grid's points as a list.
Shape shape_for(const Algorithm& algorithm, Inputs& inputs, size_t points) {
  Shape shape = inputs.shape(points);
  if (!is_on_grid(algorithm, inputs.workload())) shape.grid = nullptr;
  return shape;
}

/// For the workload's task, on so many of its points.
Plan plan_task(const Algorithm& algorithm, Inputs& inputs, size_t points, const Settings& settings) {
  const Workload& workload = inputs.workload();
  if (workload.task == Task::evaluation) return plan_for(algorithm, shape_for(algorithm, inputs, points), settings);
  if (workload.task == Task::composition) return plan_composition(algorithm, inputs, settings);
  if (workload.task == Task::factorisation) return plan_factorisation(algorithm, inputs, settings);
  if (algorithm.plan_interpolation == nullptr) return Plan::refused("it does not interpolate");
  return algorithm.plan_interpolation(workload.spec(), inputs.grid(), workload.polynomials, settings);
}

bool fits(const Estimate& estimate, double limit_seconds) {
  return estimate.refusal.empty() && estimate.seconds <= limit_seconds && estimate.bytes <= memory_limit;
}

/// The two steps of one algorithm on one input. Each may be repeated.
class Steps {
 public:
  Steps(const Algorithm& algorithm, Inputs& inputs, size_t points, const Settings& settings)
      : algorithm_(algorithm),
        inputs_(inputs),
        settings_(settings),
        shape_(shape_for(algorithm, inputs, points)),
        interpolated_(inputs.workload().interpolates() ? &inputs.values() : nullptr),
        polynomials_(interpolated_ != nullptr ? nullptr : &inputs.polynomials()),
        grid_(shape_.grid != nullptr ? &inputs.grid() : nullptr),
        points_(grid_ != nullptr ? nullptr : &inputs.points(points)) {
    if (grid_ != nullptr) on_grid_ = plan();
  }

  void prepare() {
    if (grid_ != nullptr) return;
    prepared_.reset();
    prepared_points_.reset();
    if (const Plan chosen = plan(); chosen.prepare_points) {
      prepared_points_ = chosen.prepare_points(*points_);
    } else {
      prepared_ = chosen.prepare(*polynomials_);
    }
  }

  /// Fresh memory may still hold the last contender's answers.
  void clear_values() {
    if (grid_ != nullptr) return;
    values_ = Table(shape_.ring, shape_.points, polynomials_->members.size());
    values_.cells = ElementArray::zeros(shape_.ring, values_.cells.size());
  }

  void evaluate() {
    if (grid_ != nullptr) {
      values_ = {};
      values_ = interpolated_ != nullptr ? on_grid_.interpolate(*interpolated_, details_)
                                         : on_grid_.evaluate_grid(*polynomials_, *grid_, details_);
    } else {
      details_ = prepared_ ? prepared_->evaluate(*points_, values_, settings_.threads)
                           : prepared_points_->evaluate(*polynomials_, values_);
    }
  }

  /// Returns at how many points.
  size_t verify(std::string_view name) {
    if (inputs_.workload().task == Task::composition) return inputs_.verify_composition(values_, name);
    return interpolated_ != nullptr ? inputs_.verify_interpolation(values_, name) : inputs_.verify(values_, name);
  }
  std::string note() const { return describe(details_); }

 private:
  /// Another seed's points may be refused where the first seed's were not.
  Plan plan() const {
    Plan made = inputs_.workload().task == Task::evaluation ? plan_for(algorithm_, shape_, settings_)
                                                            : plan_task(algorithm_, inputs_, shape_.points, settings_);
    if (!made.estimate.refusal.empty()) throw LimitError(made.estimate.refusal);
    return made;
  }

  const Algorithm& algorithm_;
  Inputs& inputs_;
  Settings settings_;
  Shape shape_;
  /// The input is one of these two.
  const Table* interpolated_;
  const Polynomials* polynomials_;
  const GridSpec* grid_;
  const Table* points_;
  Plan on_grid_;
  std::unique_ptr<Prepared> prepared_;
  std::unique_ptr<PreparedPoints> prepared_points_;
  /// Or the interpolated coefficients.
  Table values_;
  Details details_;
};

Count count_of(const std::function<void()>& step) {
  const Meter meter;
  step();
  Count result{meter.operations(), {}};
  for (const auto& [name, operations] : meter.phases()) add_item(result.phases, name, std::to_string(operations));
  return result;
}

}  // namespace

const Algorithm* planned_algorithm(Inputs& inputs, const Conditions& conditions) {
  const Workload& workload = inputs.workload();
  if (workload.is_application()) return nullptr;
  const auto best = Planner{.shape = inputs.shape(workload.points),
                            .settings = timed_settings(workload, conditions, true),
                            .interpolated = workload.interpolates() ? &inputs.grid() : nullptr}
                        .fastest();
  return best ? best->algorithm : nullptr;
}

Measurement schedule(const Contender& contender, Inputs& inputs, const Conditions& conditions) {
  const Algorithm& algorithm = contender.algorithm;
  const Workload& workload = inputs.workload();
  const Settings timed = unshared(timed_settings(workload, conditions, contender.is_ours()));
  Measurement result{.points = workload.points};
  if (!is_on_grid(algorithm, workload)) result.prepare.emplace();

  const Shape whole = shape_for(algorithm, inputs, workload.points);
  Estimate estimate = plan_task(algorithm, inputs, workload.points, timed).estimate;
  if (estimate.refusal.empty() && !contender.takes_all_points && whole.grid == nullptr &&
      workload.task == Task::evaluation) {
    const Settings fixed = fixed_settings(workload);
    // What is prepared from some of the points says nothing of all of them.
    if (plan_for(algorithm, whole, fixed).prepare) {
      result.points = affordable_points(algorithm, whole, unshared(fixed), conditions.budget);
      estimate = plan_for(algorithm, shape_for(algorithm, inputs, result.points), timed).estimate;
    }
  }
  if (!estimate.refusal.empty()) {
    result.status = Measurement::Status::refused;
    result.note = estimate.refusal;
    return result;
  }
  result.estimated_seconds = estimate.seconds;
  const double held =
      inputs.bytes(result.prepare ? result.points : 0) + whole.value_bytes() / whole.points * result.points;
  if (!fits(estimate, conditions.budget.limit_seconds) || held > memory_limit) {
    result.status = Measurement::Status::over_budget;
  }
  return result;
}

Measurement measure(Measurement scheduled, const Contender& contender, Inputs& inputs, const Conditions& conditions) {
  if (scheduled.status != Measurement::Status::measured) return scheduled;
  Measurement result = scheduled;
  try {
    Steps steps(contender.algorithm, inputs, result.points,
                timed_settings(inputs.workload(), conditions, contender.is_ours()));
    const MemoryWatch memory;
    const auto cost_of = [&](const std::function<void()>& step) {
      Cost cost{time_calls(step, conditions.budget.target_seconds, conditions.clock), memory.peak_growth()};
      if (cost.peak_bytes) *cost.peak_bytes += inputs.bytes(result.prepare ? result.points : 0);
      return cost;
    };
    if (result.prepare) result.prepare = cost_of([&] { steps.prepare(); });
    steps.clear_values();
    result.evaluate = cost_of([&] { steps.evaluate(); });
    result.note = steps.note();
    result.verified = steps.verify(contender.name());
    return result;
  } catch (const LimitError& error) {
    // Some limits show only once the work has begun, and the other measurements still stand.
    scheduled.status = Measurement::Status::refused;
    scheduled.note = error.what();
    return scheduled;
  }
}

std::optional<Counts> count(const Contender& contender, Inputs& inputs, size_t points, const Conditions& conditions) {
  if (!contender.is_ours()) return std::nullopt;
  const Algorithm& algorithm = contender.algorithm;
  const Settings fixed = fixed_settings(inputs.workload());
  const Estimate estimate = plan_task(algorithm, inputs, points, unshared(fixed)).estimate;
  if (!fits(estimate, conditions.budget.counting_limit_seconds())) return std::nullopt;
  try {
    Steps steps(algorithm, inputs, points, fixed);
    Counts counts;
    counts.prepare = count_of([&] { steps.prepare(); });
    steps.clear_values();
    counts.evaluate = count_of([&] { steps.evaluate(); });
    counts.note = steps.note();
    steps.verify(contender.name());
    return counts;
  } catch (const LimitError&) {
    return std::nullopt;
  }
}

}  // namespace mpeval::bench
