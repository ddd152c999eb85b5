#include "algorithms/trimmed/cost.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/point_batches.hpp"
#include "algorithms/trimmed/lines.hpp"

namespace mpeval::trimmed {
namespace {

/// Both factors, L and U, along every axis.
Estimate estimate_passes(const RingSpec& spec, const Support& indices, double columns, const Settings& settings) {
  constexpr double factors = 2;
  constexpr double link_calls = 2;       // Fitted: finding a link and sorting it into its line.
  constexpr double axis_calls = 2000;    // Fitted: an axis's set-up.
  constexpr double word_calls = 0.5;     // Fitted: gathering a word of a line, and putting it back.
  constexpr double matrices_made = 4;    // Fitted: all the factors' leading blocks, in matrices of the longest line.
  constexpr double matrices_held = 1.5;  // A whole factor beside one of its blocks.
  constexpr double link_bytes = 2 * sizeof(Lines::Link);  // In a growing vector, and then as a position.
  const double size = indices.size();
  if (size >= Lines::most_indices) {
    // Where the values pass the memory limit, the planner gives that as the reason.
    const bool fits = size * columns * spec.element_bytes() <= settings.memory;
    return {.refusal = fits ? "it takes fewer than 2^32 points" : ""};
  }
  const SharedArithmetic ring = make_arithmetic(spec, settings.isa);
  const double call = costs(settings.isa).call;
  // An index with k variables has 2^k divisors in the set, and lies on k lines above their first points.
  const double variables = indices.variables() - std::ranges::count(indices.degrees(), 0);
  const double links = size * std::min({variables, static_cast<double>(indices.total_degree()), std::log2(size)});
  const double longest = std::ranges::max(indices.degrees()) + 1.0;
  // The line through a typical index is twice as long as its exponent.
  const double length = std::min(longest, 1 + 2.0 * indices.total_degree() / (variables + 1));
  const MapCost products = matrix_map_cost(*ring, length, length, std::max(links * columns / length, 1.0));
  const MapCost largest = matrix_map_cost(*ring, longest, longest, 1);
  return {(link_calls * links + axis_calls * (variables + 1)) * call + matrices_made * largest.seconds +
              factors * (products.seconds + links * columns * spec.width() * word_calls * call) / settings.threads,
          link_bytes * links + matrices_held * largest.bytes +
              settings.threads * (sizeof(std::uint32_t) * size +
                                  tile_bytes(*ring, longest, size * columns / longest / settings.threads))};
}

/// It is rough, since only the degrees, and a sample of a list, tell whether there are outer terms.
void add_outer_terms(Estimate& cost, const Arithmetic& ring, const Support& support, const Support& indices) {
  // Fitted, in units of Costs::prepared_term: an entry of an expansion, and a level of a map that has left the cache.
  constexpr double entry_steps = 10;
  constexpr double level_steps = 12;
  constexpr double cached_levels = 7;
  // A term is in a list and in two maps, whose nodes and vectors take about so much.
  constexpr double term_copies = 3;
  constexpr double node_bytes = 256;
  if (support == indices) return;
  const double step = costs(ring.isa()).prepared_term;
  const double element = sizeof(Word) * ring.width();
  const double terms = support.size();
  cost.seconds += terms * step;
  const std::vector<std::uint64_t> largest = indices.degrees();
  const auto is_within = [&](const Power& power) { return power.exponent <= largest[power.variable]; };
  if (support.total_degree() <= indices.total_degree() && std::ranges::all_of(support.highest_powers(), is_within))
    return;

  // A term's expansion has its divisors within the set; dense terms merge as soon as a variable is gone.
  const double variables = std::min<double>(support.variables(), support.total_degree());
  if (support.kind() == Support::Kind::sparse) {
    const double divisors = std::pow(1 + support.total_degree() / variables, variables);
    constexpr size_t samples = 32;
    double outer = 1;
    for (size_t i = 0; i < samples; ++i) {
      const Monomial term = support.listed(support.size() * i / samples);
      if (total_degree(term) > indices.total_degree() || !std::ranges::all_of(term, is_within))
        outer += (terms - 1) / samples;
    }
    const double levels = variables * std::max(std::log2(outer + 1) - cached_levels, 1.0);
    cost.seconds += step * outer * (entry_steps * std::min<double>(divisors, indices.size()) + level_steps * levels);
  } else {
    cost.seconds += step * entry_steps * (terms + indices.size()) * variables;
  }
  cost.bytes += terms * (node_bytes + term_copies * element + variables * sizeof(Power));
  for (const auto& [variable, degree] : support.highest_powers()) {
    const double nodes = largest[variable] + 1.0;
    // A product by x is a product and a sum for each node.
    const double products = std::min<double>(degree, terms * powering_steps(degree, nodes));
    cost.seconds += products * (step + 2 * ring.multiply_seconds(nodes));
    cost.bytes += std::min<double>(degree, terms) * nodes * element;
  }
}

}  // namespace

double powering_steps(double exponent, double nodes) {
  constexpr double steps_per_node = 2;  // Of one squaring.
  return steps_per_node * nodes * std::log2(exponent + 1);
}

Estimate estimate(const Shape& shape, const Settings& settings) {
  Estimate result = estimate_passes(shape.ring, *shape.grid, shape.supports.size(), settings);
  const SharedArithmetic ring = make_arithmetic(shape.ring, settings.isa);
  for (const auto& support : shape.supports) add_outer_terms(result, *ring, *support, *shape.grid);
  return result;
}

Estimate estimate_interpolation(const RingSpec& ring, const Support& indices, size_t columns,
                                const Settings& settings) {
  Estimate result = estimate_passes(ring, indices, columns, settings);
  result.bytes += static_cast<double>(indices.size()) * columns * ring.element_bytes();
  return result;
}

}  // namespace mpeval::trimmed
