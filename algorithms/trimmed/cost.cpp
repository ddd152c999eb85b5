#include "algorithms/trimmed/cost.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/point_batches.hpp"
#include "algorithms/trimmed/conversions.hpp"
#include "algorithms/trimmed/lines.hpp"

namespace mpeval::trimmed {
namespace {

/// What both factors are applied to.
struct PassJob {
  const Support& indices;
  std::array<Factor, 2> factors;
  double columns;
  /// The polynomials' largest in any variable.
  std::uint64_t degree;
  /// Beside the passes' own memory and the values.
  double other_bytes = 0;
};

/// For lines of this length.
BlockMethod method_for(const Arithmetic& ring, const PassJob& job, Factor factor, double length, double fibres,
                       BlockLimits limits) {
  const double columns = std::min(length, job.degree + 1.0);
  return choose_method(ring, factor, is_upper(factor) ? columns : length, columns, fibres, limits);
}

/// The most memory that the faster method takes for lines of any length, if there are as many as there can be.
double block_bytes(const Arithmetic& ring, const PassJob& job, double longest, BlockLimits limits) {
  const std::vector<std::uint64_t> degrees = job.indices.degrees();
  double box = 1;
  for (const std::uint64_t degree : degrees) box *= degree + 1.0;
  double most = 0;
  for (auto length = static_cast<size_t>(longest); length >= 2; length /= 2) {
    // The lines of more than half this length.
    double lines = 0;
    for (const std::uint64_t degree : degrees) lines = std::max(lines, degree >= length / 2 ? box / (degree + 1) : 0);
    const std::uint64_t disjoint_lines = job.indices.size() / (length / 2 + 1);
    const double fibres = std::min<double>(lines, disjoint_lines) * job.columns;
    for (const Factor factor : job.factors) {
      most = std::max(most, method_for(ring, job, factor, length, fibres, limits).cost.bytes);
    }
  }
  return most;
}

/// Of making one factor's blocks of all lengths.
double setup_seconds(const Arithmetic& ring, const PassJob& job, Factor factor, double longest, BlockLimits limits) {
  const double fibres = job.indices.size() / longest * job.columns;
  const double columns = std::min(longest, job.degree + 1.0);
  const double rows = is_upper(factor) ? columns : longest;
  if (choose_method(ring, factor, rows, columns, fibres, limits).is_conversion) {
    return conversion_cost(ring, factor, static_cast<size_t>(rows), 1, 1).value_or(MapCost()).seconds;
  }
  constexpr double matrices_made = 2;  // Fitted: in matrices of the longest line.
  return matrices_made * matrix_map_cost(ring, rows, columns, 1).seconds;
}

Passes plan_passes(const Arithmetic& ring, const RingSpec& spec, const PassJob& job, const Settings& settings) {
  constexpr double link_calls = 2;                        // Fitted: finding a link and sorting it into its line.
  constexpr double axis_calls = 2000;                     // Fitted: an axis's set-up.
  constexpr double word_calls = 0.5;                      // Fitted: gathering a word of a line, and putting it back.
  constexpr double link_bytes = 2 * sizeof(Lines::Link);  // In a growing vector, and then as a position.
  const Support& indices = job.indices;
  const double size = indices.size();
  const double value_bytes = size * job.columns * spec.element_bytes();
  if (size >= Lines::most_indices) {
    // Where the values pass the memory limit, the planner gives that as the reason.
    return {{.refusal = value_bytes <= settings.memory ? "it takes fewer than 2^32 points" : ""}};
  }
  const double call = costs(settings.isa).call;
  // An index with k variables has 2^k divisors in the set, and lies on k lines above their first points.
  const double variables = indices.variables() - std::ranges::count(indices.degrees(), 0);
  const double links = size * std::min({variables, static_cast<double>(indices.total_degree()), std::log2(size)});
  const double longest = std::ranges::max(indices.degrees()) + 1.0;
  const double fibres = size * job.columns / longest;
  const double bytes =
      job.other_bytes + link_bytes * links +
      settings.threads * (sizeof(std::uint32_t) * size + tile_bytes(ring, longest, fibres / settings.threads));
  BlockLimits limits{settings.memory - value_bytes - bytes, settings.threads};
  limits.bytes = block_bytes(ring, job, longest, limits);

  // The line through a typical index is twice as long as its exponent.
  const double length = std::min(longest, 1 + 2.0 * indices.total_degree() / (variables + 1));
  double seconds = (link_calls * links + axis_calls * (variables + 1)) * call;
  for (const Factor factor : job.factors) {
    const double lines = std::max(links * job.columns / length, 1.0);
    const double products = method_for(ring, job, factor, length, lines, limits).cost.seconds;
    seconds += setup_seconds(ring, job, factor, longest, limits) +
               (products + links * job.columns * spec.width() * word_calls * call) / settings.threads;
  }
  return {{seconds, bytes + limits.bytes}, settings.isa, limits};
}

/// The terms that are among the indices, where both are dense.
double surely_within(const Support& support, const Support& indices) {
  if (support.kind() == Support::Kind::sparse || indices.kind() == Support::Kind::sparse) return 0;
  std::vector<std::uint64_t> degrees = support.degrees();
  std::ranges::transform(degrees, indices.degrees(), degrees.begin(), std::ranges::min);
  return Support::trimmed(degrees, std::min(support.total_degree(), indices.total_degree())).size();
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
  const double most_outer = terms - surely_within(support, indices);
  cost.bytes += terms * (node_bytes + term_copies * element + variables * sizeof(Power));
  for (const auto& [variable, degree] : support.highest_powers()) {
    const size_t nodes = largest[variable] + 1;
    // A product by x is a product and a sum for each node.
    const Powering powering = choose_powering(ring, degree, nodes);
    const double products = std::min<double>(degree, most_outer * powering.steps);
    cost.seconds += products * (step + 2 * ring.multiply_seconds(nodes));
    cost.bytes += std::min<double>(degree, most_outer) * nodes * element;
  }
}

}  // namespace

Powering choose_powering(const Arithmetic& ring, double exponent, size_t nodes) {
  constexpr double steps_per_node = 2;  // Of one squaring.
  const double plain = steps_per_node * nodes * std::log2(exponent + 1);
  if (nodes < long_line) return {false, plain};
  const double converted = converted_power_seconds(ring, nodes, exponent) / (2 * ring.multiply_seconds(nodes));
  return {converted < plain, std::min(converted, plain)};
}

Passes plan_evaluation_passes(const Shape& shape, const Settings& settings) {
  const SharedArithmetic ring = make_arithmetic(shape.ring, settings.isa);
  Estimate outer;
  for (const auto& support : shape.supports) add_outer_terms(outer, *ring, *support, *shape.grid);
  const double columns = shape.supports.size();
  const PassJob job{
      *shape.grid, {Factor::upper, Factor::lower}, columns, std::ranges::max(shape.degrees()), outer.bytes};
  Passes passes = plan_passes(*ring, shape.ring, job, settings);
  passes.estimate.seconds += outer.seconds;
  return passes;
}

Passes plan_interpolation_passes(const RingSpec& ring, const Support& indices, size_t columns,
                                 const Settings& settings) {
  const PassJob job{indices,
                    {Factor::lower_inverse, Factor::upper_inverse},
                    static_cast<double>(columns),
                    std::ranges::max(indices.degrees())};
  Passes passes = plan_passes(*make_arithmetic(ring, settings.isa), ring, job, settings);
  passes.estimate.bytes += static_cast<double>(indices.size()) * columns * ring.element_bytes();
  return passes;
}

}  // namespace mpeval::trimmed
