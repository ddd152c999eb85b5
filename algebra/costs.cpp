#include "algebra/costs.hpp"

#include <array>

namespace mpeval {

const Costs& costs(Isa isa) {
  // In the order of Costs' members. Each level is measured on one core of an AMD EPYC.
  static constexpr std::array<Costs, 3> table{{
      // baseline, on Zen 3
      {1e-08, 9e-10, 3.6e-09, 3.6e-09, 1.7e-09, 6.2e-08, 1.4e-10, 0, 0, 1.6e-08, 8e-10, 2.1e-10, 7.2e-10, 1e-09,
       2.8e-08, 8.9e-11},
      // avx2, on Zen 3
      {1e-08, 2.6e-10, 8.5e-10, 3.4e-09, 1.7e-09, 2.7e-09, 5.2e-11, 5.6e-11, 1.6e-11, 6.8e-10, 2.2e-11, 1e-10, 1.9e-10,
       1.9e-10, 2.8e-08, 8.9e-11},
      // avx512, on Zen 5
      {7.3e-09, 9.5e-11, 2.5e-10, 7e-10, 1.3e-09, 5.4e-10, 2.4e-11, 2.1e-11, 6.4e-12, 1.5e-10, 6e-12, 5.7e-11, 8.4e-11,
       7.2e-11, 1.8e-08, 5.1e-11},
  }};
  return table.at(static_cast<size_t>(isa));
}

double word_product_seconds(Isa isa, double bits, bool masks) {
  const Costs& cost = costs(isa);
  if (masks) return cost.middle_product / 2;
  if (bits <= (isa == Isa::avx512 ? 32 : 30)) return cost.narrow_product;
  return bits <= 50 ? cost.middle_product : cost.wide_product;
}

}  // namespace mpeval
