#include "algorithms/kedlaya-umans/kedlaya_umans.hpp"

#include <utility>

#include "algebra/multimodular/crt.hpp"
#include "algebra/multimodular/lifting.hpp"
#include "algebra/multimodular/lookup.hpp"
#include "algorithms/kedlaya-umans/cost.hpp"

namespace mpeval::kedlaya_umans {
namespace {

using namespace multimodular;

/// Over Z/r, for polynomials whose values over the integers do not pass 2^value_bits.
OwnedStage solve(Box f, double value_bits, std::uint64_t depth, const Context& context) {
  if (depth == 0) return by_grid(f, {f.ring.characteristic}, context);
  return by_remainders(std::move(f), value_bits, Moduli{}, context, [depth, &context](Box f_mod_p, Word p) {
    const double bits = f_mod_p.extent.value_bits(residue_bits({p}), residue_bits({p}));
    return solve(std::move(f_mod_p), bits, depth - 1, context);
  });
}

}  // namespace

Method design(const Problem& problem, const RingSpec& ring) {
  const std::uint64_t depth = problem.settings.depth.value_or(1);
  if (depth > max_depth) return too_deep();
  return {cost_over_integers(problem, ring,
                             [depth](const Problem& lifted, double bits) { return price(lifted, bits, depth); }),
          [depth](Box f, const Context& context) {
            return over_integers(std::move(f), context, [&](Box lifted, double bits) {
              return solve(std::move(lifted), bits, depth, context);
            });
          },
          {{"depth", depth}}};
}

Algorithm algorithm() {
  return catalog_entry<design>("kedlaya-umans", "a look-up per point and prime p < n d log r, in a table of p^n values",
                               {.depth = true}, {"reduction", "tables", "remaindering", "projection"});
}

}  // namespace mpeval::kedlaya_umans
