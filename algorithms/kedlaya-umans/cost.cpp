#include "algorithms/kedlaya-umans/cost.hpp"

#include <cmath>

namespace mpeval::kedlaya_umans {

using namespace multimodular;

Cost price(const Problem& problem, double value_bits, std::uint64_t depth) {
  if (depth == 0) return cost_by_grid(problem, std::round(std::exp2(problem.bits) + 1), 1);
  return cost_by_remainders(problem, value_bits, Moduli{}, samples_at(depth),
                            [depth](const Problem& part, double /*p*/) {
                              return price(part, part.extent.value_bits(part.bits, part.bits), depth - 1);
                            });
}

}  // namespace mpeval::kedlaya_umans
