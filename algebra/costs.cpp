#include "algebra/costs.hpp"

#include <array>

namespace mpeval {

const Costs& costs(Isa isa) {
  // Measured on one core of an AMD EPYC (Zen 5), in the order of Costs' members.
  static constexpr std::array<Costs, 3> table{{
      {5e-9, 2e-9, 2e-9, 1e-9, 3e-8, 1.6e-10, 1e-8, 6e-10, 2e-10, 6e-10, 4e-10, 3e-8, 1e-10},        // baseline
      {5e-9, 3e-10, 2e-9, 1e-9, 2e-9, 5e-11, 7e-10, 1e-11, 1e-10, 1.5e-10, 1e-10, 3e-8, 1e-10},      // avx2
      {5e-9, 1.5e-10, 5e-10, 1e-9, 6e-10, 3e-11, 1.5e-10, 3e-12, 5e-11, 7e-11, 5e-11, 3e-8, 1e-10},  // avx512
  }};
  return table.at(static_cast<size_t>(isa));
}

}  // namespace mpeval
