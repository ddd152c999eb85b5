#include "algorithms/bggku/bggku.hpp"

#include <algorithm>
#include <utility>

#include "algebra/multimodular/crt.hpp"
#include "algebra/multimodular/lifting.hpp"
#include "algorithms/bggku/cost.hpp"
#include "algorithms/bggku/extension.hpp"
#include "algorithms/bggku/kakeya_set.hpp"
#include "algorithms/bggku/progression.hpp"
#include "algorithms/bggku/tower.hpp"

namespace mpeval::bggku {
namespace {

using namespace multimodular;

Method tower_method(const Problem& problem, Radix radix, std::uint64_t depth) {
  // Derivatives above the total degree vanish. Order 1 is kept for points that are below the base.
  radix.order = std::min(radix.order, problem.extent.total_degree + 2);
  Details details{{"depth", depth}};
  if (depth == 0) details.insert({{"base", radix.base[0]}, {"order", radix.order}});
  // Above depth 0, the first call has s = 1 in the paper too.
  const auto stage = depth == 0 ? by_derivatives : by_prime_powers;
  return {cost_by_prime_powers(problem, residue_bits(radix.base), radix.order, depth),
          [=](Box f, const Context& context) { return stage(std::move(f), radix, depth, context); }, details};
}

/// Algorithms 1 and 2 with the primes that are 1 modulo b.
Method kakeya_method(const Problem& problem, const RingSpec& ring, Word b) {
  constexpr size_t samples = 6;  // Of the primes, each of which is slow to price.
  const Moduli progression{.step = b};
  const auto price = [&](const Problem& lifted, double value_bits) {
    return cost_by_remainders(lifted, value_bits, progression, samples,
                              [b](const Problem& part, double q) { return cost_on_kakeya_set(part, q, b); });
  };
  const auto make = [=](Box f, const Context& context) {
    return over_integers(std::move(f), context, [&](Box lifted, double value_bits) {
      return by_remainders(
          std::move(lifted), value_bits, progression, context,
          [b, &context](const Box& f_mod_q, Word /*q*/) { return on_kakeya_set(f_mod_q, b, context); });
    });
  };
  return {cost_over_integers(problem, ring, price), make, {{"nodes", b + 1}}};
}

}  // namespace

Method design_kakeya(const Problem& problem, const RingSpec& ring) {
  const Word degree = std::max<Word>(1, std::ranges::max(problem.extent.degrees));
  const Word b = densest_progression(degree, LiftedValues(ring, problem.extent).integer_bits(ring));
  Method at_degree = kakeya_method(problem, ring, degree);
  if (b == degree) return at_degree;
  // Fewer nodes need more derivatives, which may cost more than the smaller primes save.
  Method denser = kakeya_method(problem, ring, b);
  return is_better(denser.cost, at_degree.cost, problem) ? denser : at_degree;
}

Method design_prime_powers(const Problem& problem, const RingSpec& ring) {
  const std::uint64_t depth = problem.settings.depth.value_or(1);
  if (depth > max_depth) return too_deep();
  if (ring.is_extension()) {
    const ExpansionSizes sizes(ring, problem.extent);
    return {cost_by_expansions(problem, ring, sizes, depth),
            [=](const Box& f, const Context& context) { return by_expansions(f, sizes, depth, context); },
            {{"depth", depth}}};
  }
  Method best = tower_method(problem, {ring.characteristic}, depth);
  if (problem.settings.depth.value_or(0) > 0) return best;
  for (const Radix& radix : radices(ring)) {
    Method alone = tower_method(problem, radix, 0);
    if (is_better(alone.cost, best.cost, problem)) best = std::move(alone);
  }
  return best;
}

Algorithm kakeya() {
  return catalog_entry<design_kakeya>(
      "bggku-kakeya", "tables of d^n cells; a curve per point and prime p < n d^2 log r, of p steps for each degree",
      {}, {"reduction", "tables", "curves", "restrictions", "remaindering", "projection"});
}

Algorithm prime_powers() {
  return catalog_entry<design_prime_powers>(
      "bggku-prime-powers",
      "a look-up of up to 4^n derivatives per point and prime p < d log r, among p^n cells; one look-up over Z/r^s",
      {.depth = true},
      {"derivatives", "reduction", "tables", "remaindering", "taylor_sums", "curves", "restrictions", "interpolation",
       "projection"});
}

}  // namespace mpeval::bggku
