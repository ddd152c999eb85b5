#include "algorithms/bggku/cost.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algorithms/bggku/kakeya_set.hpp"
#include "algorithms/bggku/tower.hpp"

namespace mpeval::bggku {

using namespace multimodular;

Cost cost_on_kakeya_set(const Problem& problem, double q, double b) {
  // Fitted, in calls per element of the field: the curves' tables, and a component's weights.
  constexpr double curve_calls = 20;
  constexpr double weight_calls = 10;
  // In products: a coordinate's term takes a difference and a product, and finding its cell some more.
  constexpr double term_products = 2;
  constexpr double cell_products = 4;
  // Fitted: the expansion's products are slower, on so few lanes.
  constexpr double slowdown = 1.5;
  const double call = costs(problem.settings.isa).call;
  const std::vector<std::uint64_t>& degrees = problem.extent.degrees;
  Problem by_lane = problem;
  by_lane.points *= q - 1;
  // The multiplicity of degree k is floor(k slope) + 1.
  const double slope = std::max(0.0, 1 / b - 1 / (q - 1));
  const double components = problem.extent.total_degree + 1.0;
  const auto terms = static_cast<size_t>(slope * (components - 1)) + 1;
  Cost cost{.seconds = q * (curve_calls + terms) * call +
                       by_lane.product_seconds(degrees.size() * (term_products * terms + cell_products)),
            .point_bytes = problem.polynomials * problem.residue_bytes()};
  // Two periods of powers per term, the scales, and the places of the nodes.
  cost.kept_bytes = (q + lanes) * sizeof(Word) * (2.0 * terms + 2);
  double done = 0;
  for (size_t m = 1; m <= terms; ++m) {
    const double count = (m == terms ? components : std::ceil(m / slope)) - done;
    done += count;
    const Cost table = cost_of_table(by_lane, b + 1, m);
    const double products = problem.polynomials * (TaylorSum::expansion_products(degrees, m) + m);
    cost.seconds +=
        count * (table.seconds + q * (weight_calls + m) * call + slowdown * by_lane.product_seconds(products));
    cost.kept_bytes += count * (table.kept_bytes + m * (q + lanes) * sizeof(Word));
    cost.bytes = table.bytes - table.kept_bytes;
    cost.refusal = table.refusal;
  }
  const double rows =
      (count_orders(degrees, terms).back() + 1) * problem.polynomials + terms * (terms + degrees.size());
  cost.bytes += cost.kept_bytes + problem.box_bytes() + problem.extent.cells() * 2 * sizeof(size_t) +
                problem.settings.threads * rows * lanes * sizeof(Word);
  return cost;
}

Cost cost_by_prime_powers(const Problem& problem, double base_bits, size_t order, std::uint64_t depth) {
  if (depth == 0) return cost_by_grid(problem, std::round(std::exp2(base_bits) + 1), order);
  const size_t m = problem.extent.variables();
  const double orders = count_orders(problem.extent.degrees, order).back();
  Problem derivatives = problem;
  derivatives.polynomials *= orders;
  Cost cost = cost_by_remainders(derivatives, problem.extent.value_bits(problem.bits, base_bits), {.exponent = m},
                                 samples_at(depth), [&](const Problem& part, double p) {
                                   return cost_by_prime_powers(part, std::log2(p - 1), order_modulo(p, base_bits, m),
                                                               depth - 1);
                                 });
  if (order == 1) return cost;
  const Cost sum = cost_of_sum(problem, orders);
  cost.seconds += sum.seconds + hasse_derivatives_seconds(problem, orders);
  cost.bytes += sum.bytes;
  cost.point_bytes += sum.point_bytes + m * problem.residue_bytes();
  return cost;
}

Cost cost_by_expansions(const Problem& problem, const RingSpec& ring, const ExpansionSizes& sizes,
                        std::uint64_t depth) {
  // Products: per digit and variable, to shift and sum the series beyond its m terms; and per pair of conditions, a
  // difference and a product in one triangle and a product in the other.
  constexpr double shift_products = 5;
  constexpr double pair_products = 1.5;
  const double m = problem.extent.variables();
  const double e = ring.degree();
  const double size = sizes.nodes * m;
  const double orders = count_orders(problem.extent.degrees, m).back();
  const Problem wide = problem.with_bits(m * sizes.base_bits());
  Problem inner = wide;
  inner.polynomials *= e;
  const double deriving = hasse_derivatives_seconds(inner, orders);
  inner.polynomials *= orders;
  inner.points *= sizes.nodes;

  const double base_bits = sizes.base_bits() + std::log2(1 - std::exp2(-sizes.base_bits()));
  Cost cost = cost_by_prime_powers(inner, base_bits, sizes.order, depth);
  const double per_digit = TaylorSum::expansion_products(problem.extent.degrees, m) + orders + m * (m + shift_products);
  cost.seconds +=
      deriving + (problem.points + problem.extent.cells()) * lifting_seconds(problem, ring) +
      wide.product_seconds(problem.polynomials * (sizes.nodes * e * per_digit + pair_products * size * size));
  // The coefficients, the conditions and the series are each held in two forms.
  cost.bytes += 2 * inner.box_bytes() + problem.settings.threads * (2 * size + 2 * m * m + orders) *
                                            ExpansionSizes::lanes * sizeof(Word) * wide.words();
  cost.point_bytes = sizes.nodes * cost.point_bytes + (size + m * e) * wide.residue_bytes() +
                     problem.polynomials * ring.element_bytes();
  return cost;
}

bool is_better(const Cost& a, const Cost& b, const Problem& problem) {
  const auto rank = [&](const Cost& cost) {
    const double bytes = cost.peak_bytes(problem.points);
    const bool fits = cost.refusal.empty() && bytes <= problem.settings.memory;
    return std::pair(!fits, fits ? cost.seconds : bytes);
  };
  return rank(a) < rank(b);
}

}  // namespace mpeval::bggku
