#include "algebra/costs.hpp"

#include <array>

namespace mpeval {

const Costs& costs(Isa isa) {
  // Measured on one core of an AMD EPYC (Zen 5), in the order of Costs' members.
  static constexpr std::array<Costs, 3> table{{
      // baseline
      {6.7e-09, 2.3e-09, 2.4e-09, 1.3e-09, 4.1e-08, 1e-10, 0, 0, 1.2e-08, 5e-10, 1.4e-10, 7.1e-10, 9.1e-10, 1.8e-08,
       5.1e-11},
      // avx2
      {7.3e-09, 7.7e-10, 2.3e-09, 1.3e-09, 1.8e-09, 4e-11, 4.4e-11, 1.9e-11, 5.8e-10, 1.4e-11, 7.4e-11, 1.7e-10,
       1.5e-10, 1.8e-08, 5e-11},
      // avx512
      {7.3e-09, 9.5e-11, 7e-10, 1.3e-09, 5.4e-10, 2.4e-11, 2.1e-11, 6.4e-12, 1.5e-10, 6e-12, 5.7e-11, 8.4e-11, 7.2e-11,
       1.8e-08, 5.1e-11},
  }};
  return table.at(static_cast<size_t>(isa));
}

}  // namespace mpeval
