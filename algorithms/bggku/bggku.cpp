#include "algorithms/bggku/bggku.hpp"

#include <algorithm>
#include <utility>

#include "algebra/multimodular/crt.hpp"
#include "algebra/multimodular/lifting.hpp"
#include "algorithms/bggku/designs.hpp"
#include "algorithms/bggku/extension.hpp"
#include "algorithms/bggku/kakeya_set.hpp"
#include "algorithms/bggku/tower.hpp"

namespace mpeval::bggku {
namespace {

using namespace multimodular;

Method tower_method(const Job& job, Split split, std::uint64_t depth) {
  // Derivatives above the total degree vanish. Order 1 is kept for points that are below the base.
  split.order = std::min(split.order, job.extent.total_degree + 2);
  Details details{{"depth", depth}};
  if (depth == 0) details.insert({{"base", split.base[0]}, {"order", split.order}});
  return {cost_by_prime_powers(job, residue_bits(split.base), split.order, depth),
          [=](Box f, const Context& context) { return by_prime_powers(std::move(f), split, depth, context); }, details};
}

/// The faster of those that fit in memory, or else the smaller.
bool is_better(const Cost& a, const Cost& b, const Job& job) {
  const auto rank = [&](const Cost& cost) {
    const double bytes = cost.peak_bytes(job.points);
    const bool fits = cost.refusal.empty() && bytes <= job.settings.memory;
    return std::pair(!fits, fits ? cost.seconds : bytes);
  };
  return rank(a) < rank(b);
}

}  // namespace

Method design_kakeya(const Job& job, const RingSpec& ring) {
  const Word b = std::max<Word>(1, std::ranges::max(job.extent.degrees));
  const Moduli progression{.step = b};
  const auto price = [&](const Job& lifted, double value_bits) {
    return cost_by_remainders(lifted, value_bits, progression, 6,
                              [b](const Job& part, double q) { return cost_on_kakeya_set(part, q, b); });
  };
  const auto make = [=](Box f, const Context& context) {
    return over_integers(std::move(f), context, [&](Box lifted, double value_bits) {
      return by_remainders(
          std::move(lifted), value_bits, progression, context,
          [b, &context](const Box& f_mod_q, Word /*q*/) { return on_kakeya_set(f_mod_q, b, context); });
    });
  };
  return {cost_over_integers(job, ring, price), make, {{"nodes", b + 1}}};
}

Method design_prime_powers(const Job& job, const RingSpec& ring) {
  const std::uint64_t depth = job.settings.depth.value_or(1);
  if (depth > max_depth) return too_deep();
  if (ring.is_extension()) {
    return {cost_by_expansions(job, ring, depth),
            [depth](const Box& f, const Context& context) { return by_expansions(f, depth, context); },
            {{"depth", depth}}};
  }
  Method best = tower_method(job, {ring.characteristic}, depth);
  if (job.settings.depth.value_or(0) > 0) return best;
  for (const Split& split : splits(ring)) {
    Method alone = tower_method(job, split, 0);
    if (is_better(alone.cost, best.cost, job)) best = std::move(alone);
  }
  return best;
}

Algorithm kakeya() {
  return catalog_entry<design_kakeya>(
      "bggku-kakeya", "tables of d^n cells; a curve per point and prime p < n d^2 log r, of p steps for each degree",
      {});
}

Algorithm prime_powers() {
  return catalog_entry<design_prime_powers>(
      "bggku-prime-powers",
      "a look-up of up to 4^n derivatives per point and prime p < d log r, among p^n cells; one look-up over Z/r^s",
      {.depth = true});
}

}  // namespace mpeval::bggku
