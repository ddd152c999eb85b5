#pragma once

#include "algebra/univariate/vandermonde.hpp"
#include "core/algorithm.hpp"

namespace mpeval::yates {

/// The number of exponents or nodes of each variable.
std::vector<double> lengths_of(const std::vector<std::uint64_t>& degrees);

/// Whether a box of coefficients is small enough for its terms and grid. Sparser polynomials go a part at a time.
bool is_compact(const std::vector<double>& lengths, const std::vector<double>& nodes, double terms);

AxisJob axis_job(double fibres, const Settings& settings);

/// It bounds that of any nodes, since a Shape does not have them.
Estimate estimate(const Shape& shape, const Settings& settings);

/// The map chosen for each axis of a grid, which must outlive them.
struct Interpolation {
  Estimate estimate;
  std::vector<MapPlan> maps;

  Interpolation(const RingSpec& spec, const GridSpec& grid, size_t columns, const Settings& settings);
};

}  // namespace mpeval::yates
