#pragma once

#include <memory>
#include <vector>

#include "core/algorithm.hpp"

namespace mpeval {

/// Points of a product of node lists. A point is named by a monomial, whose exponents are the numbers of its nodes.
struct GridSpec {
  /// Downward closed: with a monomial it has all that divide it. The points come in its order.
  std::shared_ptr<const Support> indices;
  /// For each variable, its nodes end to end: one more than its degree in `indices`.
  std::vector<std::vector<Word>> nodes;
};

/// An algorithm for grids. Its tables have a row per index and a column per polynomial. An estimate's bytes include the
/// result, and each function requires an estimate without a refusal.
struct GridAlgorithm {
  std::string_view name;
  /// Whether it works on the indices alone, and not on the box around them.
  bool trims;
  /// The shape's number of points is not used.
  Estimate (*estimate)(const Shape& shape, const Support& indices, const Settings& settings);
  Table (*evaluate)(const Polynomials& polynomials, const GridSpec& grid, const Settings& settings, Details& details);
  Estimate (*estimate_interpolation)(const RingSpec& ring, const GridSpec& grid, size_t columns,
                                     const Settings& settings);
  /// The coefficients of the indices as monomials. Each variable's nodes must differ by units.
  Table (*interpolate)(const RingSpec& ring, const Table& values, const GridSpec& grid, const Settings& settings,
                       Details& details);
};

}  // namespace mpeval
