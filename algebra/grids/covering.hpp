#pragma once

#include "core/grid_spec.hpp"

// A grid algorithm as an entry of the catalog: it evaluates on a grid around the points, and looks them up.
// A variable's nodes are its distinct coordinates, the most frequent first, so that points of low weight lie in a
// trimmed grid.
namespace mpeval {

/// Judges by a sample of the shape's coordinates, or without them by the worst case. It refuses points that would fill
/// too little of their grid.
Estimate estimate_on_covering(const GridAlgorithm& algorithm, const Shape& shape, const Settings& settings);

/// The result takes any points: those whose grid is too large are covered a half at a time.
std::unique_ptr<Prepared> prepare_on_covering(const GridAlgorithm& algorithm, const Polynomials& polynomials,
                                              const Settings& settings);

template <const GridAlgorithm& (*OnGrids)()>
Algorithm covering_entry(std::string_view cost) {
  return {OnGrids().name,
          "every ring",
          cost,
          [](const Shape& shape, const Settings& settings) { return estimate_on_covering(OnGrids(), shape, settings); },
          [](const Polynomials& polynomials, size_t /*points*/, const Settings& settings) {
            return prepare_on_covering(OnGrids(), polynomials, settings);
          },
          {},
          {Appetite::all}};
}

}  // namespace mpeval
