#pragma once

#include "algebra/multimodular/cost.hpp"

// From a tree of stages to an entry of the catalog.
namespace mpeval::multimodular {

/// A tree of stages, priced but not yet built.
struct Method {
  Cost cost;
  std::function<OwnedStage(Box f, const Context& context)> make;
  /// What was chosen.
  Details details;
};

/// The problem has only the variables that occur in the polynomials, and at least one.
using Design = Method (*)(const Problem& problem, const RingSpec& ring);

/// The primes stop shrinking well before this depth, while every level multiplies the number of tables.
inline constexpr std::uint64_t max_depth = 6;

/// Stands for a tree deeper than that.
Method too_deep();

/// What it prepares keeps the tables of all primes if it is reused and they fit in 3/4 of the memory left.
Plan plan_method(Design design, const Shape& shape, const Settings& settings, const ResidueObserver& observer = {});

template <Design Designer>
Algorithm catalog_entry(std::string_view name, std::string_view cost, UsedOptions options,
                        const std::vector<std::string>& phases) {
  const auto plan = [](const Shape& shape, const Settings& settings) { return plan_method(Designer, shape, settings); };
  return {.name = name,
          .rings = "every ring",
          .cost = cost,
          .plan = plan,
          .batches = {Batches::large},
          .options = options,
          .phases = phases};
}

}  // namespace mpeval::multimodular
