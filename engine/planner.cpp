#include "engine/planner.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/catalog.hpp"
#include "engine/covering.hpp"
#include "engine/panels.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

/// Shorter jobs are not worth a look at the less usual ways to do them.
constexpr double long_seconds = 0.01;

/// "auto" looks at a later rank only if nothing of an earlier one applies.
enum class Rank { first, second, last };

Rank rank_of(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  // The reference evaluator is there to check the others.
  if (&algorithm == &catalog().front()) return Rank::last;
  const bool takes_lists = algorithm.takes == PointKind::listed;
  if (shape.grid != nullptr) {
    const bool is_product = shape.grid->kind() == Support::Kind::box;
    return (is_product ? algorithm.takes == PointKind::product : !takes_lists) ? Rank::first : Rank::second;
  }
  // An algorithm for grids prepares nothing from the polynomials, and later points may lie on no grid.
  return !takes_lists && settings.reuse == Reuse::polynomials ? Rank::second : Rank::first;
}

/// The entry that refuses least, and so best says why a job cannot be done.
const Algorithm& most_general(bool interpolates) {
  const auto interpolates_anywhere = [](const Algorithm& entry) {
    return entry.plan_interpolation != nullptr && entry.takes == PointKind::trimmed_grid;
  };
  return interpolates ? *std::ranges::find_if(catalog(), interpolates_anywhere) : catalog().front();
}

Schedule within_limit(const Planner& planner, const PlanFunction& plan, const Batches& batches, bool is_batched) {
  const Shape& shape = planner.shape;
  Schedule schedule = is_batched ? schedule_batches(plan, batches, shape, planner.settings)
                                 : Schedule{.plan = plan(shape, planner.settings)};
  const bool holds_values = !is_batched || (!planner.is_streamed && schedule.batch_size < shape.points);
  if (holds_values) {
    schedule.plan.estimate.bytes += shape.value_bytes();
    apply_memory_limit(schedule.plan.estimate, planner.settings.memory);
  }
  return schedule;
}

Schedule schedule_evaluation(const Planner& planner, const Algorithm& algorithm, bool is_named) {
  const bool is_batched =
      planner.is_streamed || (planner.shape.grid != nullptr && algorithm.takes == PointKind::listed);
  Schedule whole = within_limit(planner, std::bind_front(plan_for, algorithm), algorithm.batches, is_batched);
  const bool allows_panels =
      algorithm.panels == Panels::always || (algorithm.panels == Panels::under_auto && !is_named);
  // Near the limit an algorithm may fit only by choices that make it slower than panels would.
  const bool is_tight = whole.plan.estimate.bytes > planner.settings.memory / 2.0;
  const bool may_gain =
      !is_named && planner.settings.reuse == Reuse::none && whole.plan.estimate.seconds > long_seconds;
  if (!allows_panels || !(is_tight || (may_gain && has_unlike_polynomials(planner.shape)))) return whole;
  Schedule in_panels = within_limit(planner, std::bind_front(plan_in_panels, algorithm), {Batches::large}, is_batched);
  const bool is_better = !whole.is_possible() || in_panels.plan.estimate.seconds < whole.plan.estimate.seconds;
  return std::move(in_panels.is_possible() && is_better ? in_panels : whole);
}

Schedule schedule_interpolation(const Planner& planner, const Algorithm& algorithm) {
  if (algorithm.plan_interpolation == nullptr) return {.plan = Plan::refused("it does not interpolate")};
  const auto& [shape, settings, is_streamed, grid] = planner;
  Schedule schedule{.plan = algorithm.plan_interpolation(shape.ring, *grid, shape.supports.size(), settings)};
  apply_memory_limit(schedule.plan.estimate, settings.memory);
  return schedule;
}

}  // namespace

Plan plan_for(const Algorithm& algorithm, const Shape& shape, const Settings& settings) {
  const bool needs_covering = algorithm.takes != PointKind::listed && shape.grid == nullptr;
  return needs_covering ? plan_on_covering(algorithm, shape, settings) : algorithm.plan(shape, settings);
}

Schedule Planner::schedule(const Algorithm& algorithm, bool is_named) const {
  Schedule result = interpolated != nullptr ? schedule_interpolation(*this, algorithm)
                                            : schedule_evaluation(*this, algorithm, is_named);
  result.algorithm = &algorithm;
  return result;
}

std::optional<Schedule> Planner::fastest() const {
  std::optional<Schedule> best;
  for (const Rank rank : {Rank::first, Rank::second, Rank::last}) {
    for (const Algorithm& algorithm : catalog()) {
      if (algorithm.is_only_by_name || rank_of(algorithm, shape, settings) != rank) continue;
      Schedule candidate = schedule(algorithm, false);
      if (candidate.is_possible() && (!best || candidate.plan.estimate.seconds < best->plan.estimate.seconds)) {
        best = std::move(candidate);
      }
    }
    if (best) break;
  }
  // The reference prepares nothing, and so may clearly win on a long list of terms at a point or two.
  constexpr double least_gain = 2;
  if (best && best->plan.estimate.seconds > long_seconds && shape.grid == nullptr && settings.reuse == Reuse::none) {
    Schedule plain = schedule(catalog().front(), false);
    if (plain.is_possible() && least_gain * plain.plan.estimate.seconds < best->plan.estimate.seconds) return plain;
  }
  return best;
}

Schedule Planner::choose(std::string_view name) const {
  if (name == "auto") {
    if (std::optional<Schedule> best = fastest()) return std::move(*best);
    throw LimitError("no algorithm can do this job: " +
                     schedule(most_general(interpolated != nullptr), false).plan.estimate.refusal);
  }
  Schedule named = schedule(find_algorithm(name), true);
  if (named.is_possible()) return named;
  const std::optional<Schedule> other = fastest();
  // What "auto" can do in panels, the same algorithm may refuse by name.
  const std::string_view able =
      other && schedule(*other->algorithm, true).is_possible() ? other->algorithm->name : "auto";
  throw LimitError(std::string(name) + " cannot do this job: " + named.plan.estimate.refusal +
                   (other ? "; Options::algorithm = \"" + std::string(able) + "\" can" : ""));
}

}  // namespace mpeval
