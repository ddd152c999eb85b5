#pragma once

#include <optional>
#include <string_view>

#include "engine/batching.hpp"

namespace mpeval {

/// An entry's plan without regard to batches or the memory limit. Listed points are covered by a grid for an entry
/// that takes grids, and a grid counts as listed for one that takes lists.
Plan plan_for(const Algorithm& algorithm, const Shape& shape, const Settings& settings);

/// Weighs the entries of the catalog for one job.
struct Planner {
  Shape shape;
  Settings settings;
  /// Whether listed points come a batch at a time, and their values leave so.
  bool is_streamed = false;
  /// The shape's grid, if the job is to interpolate on it.
  const GridSpec* interpolated = nullptr;

  Schedule schedule(const Algorithm& algorithm, bool is_named) const;
  /// What "auto" takes: the lowest predicted time within the memory limit. Empty if nothing applies.
  std::optional<Schedule> fastest() const;
  /// By name or "auto". Throws InputError for an unknown name, and LimitError if the algorithm does not apply or fit.
  Schedule choose(std::string_view name) const;
};

}  // namespace mpeval
