#include "algorithms/nusken-ziegler/cost.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/composition.hpp"
#include "algebra/rings/digit_extension.hpp"

namespace mpeval::nusken_ziegler {
namespace {

/// A strategy is oversized beyond the memory that any job may take, and some copies of its input and output. It must
/// then save a third of the time.
constexpr double modest_bytes = 190e6;
constexpr double data_copies = 2;
constexpr double oversized_weight = 1.5;
/// In one variable, blocks up to this size are tried however few the points are.
constexpr size_t most_padded_block = 1024;
/// The share of the free memory that kept batches may take.
constexpr double kept_share = 0.75;
/// Fitted, in units of Costs::prepared_term: placing a fibre of a box or of a list, and copying a term to its fibre.
constexpr double box_fibre = 1.5;
constexpr double listed_fibre = 4;
constexpr double copied_term = 0.125;
/// Fitted: the calls in a level of a pass through the tree.
constexpr double level_calls = 3;
/// Beside a batch's spectrum: its padding, in coefficients, and its allocation.
constexpr double padding = 16;
constexpr double allocation_bytes = 256;

TransformCost transform_cost(const Arithmetic& ring, size_t block_size, const Outline& fibres) {
  // No split has more columns than the terms and the powers on the way to them, two per bit of an exponent.
  constexpr double columns_per_power = 128;
  const double columns = fibres.terms + columns_per_power * fibres.tabulated_powers();
  const TransformCost cost = ring.transform_cost(2 * block_size, Composition::summands(block_size, columns));
  if (!cost.possible) return cost;
  return ring.transform_cost(2 * block_size, Composition::summands(block_size, 2 * std::sqrt(fibres.terms)));
}

/// The pieces of a strategy's price. The times are per point of a batch, from the counts of transforms and products
/// that TransformCost::seconds() takes.
struct Pieces {
  const Problem& problem;
  const Arithmetic& ring;
  const Costs& cost = costs(ring.isa());
  double b;
  double levels = std::log2(b);
  Outline fibres;
  TransformCost transform;
  double batches;
  double threads = std::clamp<double>(batches, 1, problem.settings.threads);
  double rounds = std::ceil(batches / threads);
  double element = sizeof(Word) * ring.width();
  /// Per coefficient, since transforms are twice as long as blocks.
  double spectrum = 2 * transform.position_bytes;

  Pieces(const Problem& given, const Strategy& strategy, size_t most_sharing)
      : problem(given),
        ring(*strategy.ring),
        b(strategy.block_size),
        fibres(fibre_outline(problem.outline, strategy.variable, strategy.block_size)),
        transform(transform_cost(ring, strategy.block_size, fibres)),
        batches(ceil_divide(block_count(problem.points, strategy.block_size, most_sharing), wide_lanes)) {}

  CompositionCost composition(double baby_share) const {
    return composition_cost(ring, transform, b, fibres, false, baby_share);
  }
  // The numbers given to seconds() count the transforms, the inputs and the outputs of each step's code.

  /// One pass through the tree, whose transforms have this length on average.
  double tree_pass() const { return levels * transform.seconds(std::sqrt(2 * b), 3, 1, 1); }
  /// One of the steps that invert the modulus or reduce by it.
  double modular_step() const { return transform.seconds(b, 4, 1, 1); }
  double baby_step() const { return transform.seconds(b, 6, 2, 2); }
  /// What placing the terms holds: a fibre's column, cell and place; and for lists, each term's place, and each fibre's
  /// monomial in an index and in order.
  double placing_bytes() const {
    constexpr double fibre_words = 3;
    constexpr double index_words = 6;
    const double powers = std::min<double>(fibres.degrees.size(), fibres.total_degree);
    const double listed = problem.outline.terms * sizeof(size_t) +
                          fibres.terms * (index_words * sizeof(size_t) + 2 * powers * sizeof(Power));
    return fibres.terms * fibre_words * sizeof(size_t) + (problem.outline.are_boxes() ? 0 : listed);
  }
  /// In all: placing the terms, and transforming the matrix of fibres.
  double coefficient_seconds(const StepEstimate& steps, double fibre) const {
    return steps.cells * b * transform.seconds(b, 6, 1, 0) +
           (fibres.terms * fibre + problem.outline.terms * copied_term) * cost.prepared_term;
  }
};

Strategy price(const Pieces& at, Strategy strategy) {
  constexpr double point_calls = 0.25;       // Fitted: moving a point in one pass through the tree.
  constexpr double modulus_steps = 3;        // Inverting the modulus. The weights of interpolation take one more.
  constexpr double weight_products = 4;      // Inverting a weight among many, and applying it.
  constexpr double typical_array = 256;      // On which those products are priced.
  constexpr double sharing_exponent = 0.75;  // Fitted: scattered monomials share some products for their digits.
  constexpr double product_calls = 10;       // Fitted: the calls in a product modulo m, and what each costs on a batch.
  constexpr double call_weight = 2;
  constexpr double modulus_spectra = 3;  // Beside the tree's one per level.
  constexpr double point_arrays = 4;     // The coordinates x, the weights, and the tree's scratch space.
  const Outline& outline = at.problem.outline;
  const auto [steps, composer_bytes] = at.composition(1);
  const double others = outline.degrees.size() - std::ranges::count(outline.degrees, 0) -
                        (outline.degrees[strategy.variable] != 0 ? 1 : 0);
  const double weights = std::min(others, 1.0);
  // Up for the modulus and for each other variable, and down for the weights and for each polynomial.
  const double tree_passes = 1 + others + weights + outline.polynomials;
  const double per_point =
      tree_passes * (at.tree_pass() + point_calls * at.cost.call) + (modulus_steps + weights) * at.modular_step() +
      weights * (weight_products + others) * at.ring.multiply_seconds(typical_array) / typical_array +
      (std::ranges::max(at.fibres.degrees) == 0 ? 0 : steps.seconds);
  const double products = (steps.columns + steps.rows) * std::pow(at.fibres.products_per_term(), sharing_exponent);
  // Newton's iteration for the modulus makes the calls of two more passes.
  const double calls =
      product_calls * (products + at.fibres.tabulated_powers()) + level_calls * at.levels * (tree_passes + 2);
  strategy.round_seconds =
      wide_lanes * at.b * per_point + calls * call_weight * (at.cost.call + at.transform.pass_seconds);
  strategy.threads = static_cast<unsigned>(at.threads);

  const double shared_bytes =
      steps.cells * at.b * (at.spectrum + (outline.are_boxes() ? 0 : at.element)) + at.transform.setup_bytes;
  const double point_bytes = composer_bytes + (at.levels + modulus_spectra) * at.spectrum + point_arrays * at.element;
  strategy.bytes =
      shared_bytes + at.threads * wide_lanes * at.b * point_bytes + at.problem.points * 2.0 * sizeof(std::uint32_t);
  const double data = (at.problem.points * (outline.degrees.size() + outline.polynomials) + outline.terms) * at.element;
  strategy.is_oversized = !at.problem.reuses_points() && strategy.bytes > data_copies * data + modest_bytes;
  strategy.seconds = at.rounds * strategy.round_seconds +
                     at.coefficient_seconds(steps, outline.are_boxes() ? box_fibre : listed_fibre) +
                     at.transform.setup_seconds + strategy.bytes * at.cost.fresh_byte;
  strategy.bytes += at.placing_bytes() + at.threads * padding * composer_bytes +
                    (steps.most_cells - steps.cells) * at.b * at.spectrum;
  return strategy;
}

/// A priced strategy, with as many batches kept as fit. More baby steps make a kept batch faster but larger, so several
/// splits are tried.
Strategy price_reuse(const Pieces& at, const Strategy& once) {
  // Fitted: the calls in a giant step and in a kept batch's set-up, and each one's time in plain calls and in passes.
  constexpr double giant_calls = 5;
  constexpr double batch_calls = 20;
  constexpr double call_weight = 8;
  constexpr double pass_weight = 3;
  constexpr double baby_shares[] = {0, 0.25, 1};
  const double polynomials = at.problem.outline.polynomials;
  const double descents = polynomials * (at.tree_pass() + at.cost.call);
  const CompositionCost usual = at.composition(1);
  const double calls = giant_calls * usual.steps.rows + level_calls * at.levels * polynomials + batch_calls;
  const double fixed = at.rounds * calls * (call_weight * at.cost.call + pass_weight * at.transform.pass_seconds) +
                       at.coefficient_seconds(usual.steps, listed_fibre);
  const double positions = at.rounds * wide_lanes * at.b;

  Strategy best = once;
  for (const double share : baby_shares) {
    const CompositionCost own = at.composition(share);
    const double baby_steps = own.steps.columns * at.baby_step();
    // A power's multiplier and the modulus have two spectra each.
    const double spectra = own.steps.columns + at.levels + 2 * (at.fibres.tabulated_powers() + 1);
    const double batch_bytes = spectra * ((wide_lanes * at.b + padding) * at.spectrum + allocation_bytes);
    Strategy candidate = once;
    candidate.baby_share = share;
    candidate.bytes += at.threads * wide_lanes * at.b * std::max(own.bytes - usual.bytes, 0.0);
    const double room =
        kept_share * (at.problem.settings.memory - candidate.bytes - at.problem.points * polynomials * at.element);
    if (at.batches == 0 || room < batch_bytes) continue;
    candidate.kept_batches = std::min(at.batches, room / batch_bytes);
    candidate.bytes += candidate.kept_batches * batch_bytes;
    const double kept = fixed + positions * (descents + own.steps.seconds - share * baby_steps);
    const double redone =
        once.seconds + positions * (own.steps.seconds + (1 - share) * baby_steps - usual.steps.seconds);
    candidate.seconds = std::lerp(redone, kept, candidate.kept_batches / at.batches);
    if (candidate.seconds < best.seconds) best = candidate;
  }
  return best;
}

}  // namespace

bool Problem::interpolates(size_t variable) const {
  for (size_t v = 0; v < outline.degrees.size(); ++v) {
    if (v != variable && outline.degrees[v] != 0) return true;
  }
  return false;
}

size_t Problem::main_variable() const {
  return outline.degrees.rend() - std::max_element(outline.degrees.rbegin(), outline.degrees.rend()) - 1;
}

Problem Problem::sheared(size_t variable) const {
  Problem problem = *this;
  for (size_t v = 0; v < outline.degrees.size(); ++v) {
    if (v == variable || outline.degrees[v] == 0) continue;
    problem.outline.degrees[v] =
        std::min(outline.total_degree, saturating_add(outline.degrees[v], outline.degrees[variable]));
  }
  problem.outline.total_degree = too_many;
  problem.outline.terms = problem.outline.dense_terms();
  return problem;
}

size_t block_count(size_t points, size_t block_size, size_t most_sharing) {
  return round_up(std::max<size_t>(ceil_divide(points, block_size), most_sharing), wide_lanes);
}

bool is_better(const Strategy& a, const Strategy& b, const Settings& settings) {
  if (!a.ring || !b.ring) return a.ring != nullptr;
  if (a.bytes > settings.memory || b.bytes > settings.memory) return a.bytes < b.bytes;
  const auto weighed = [](const Strategy& s) { return s.seconds * (s.is_oversized ? oversized_weight : 1); };
  return weighed(a) < weighed(b);
}

namespace {

Strategy search_sizes(const Problem& problem, size_t variable, size_t most_sharing, size_t room,
                      bool plans_last_round) {
  const size_t forced = problem.settings.block_size;
  // Blocks that are mostly padding can still pay, since longer fibres are fewer to place.
  const size_t filled =
      std::max<size_t>(problem.points / wide_lanes + 1, problem.interpolates(variable) ? 2 : most_padded_block);
  const size_t useful = std::min<size_t>(problem.outline.degrees[variable] + 1, filled);
  const size_t largest = forced != 0 ? forced : std::bit_ceil(std::clamp<size_t>(useful, 2, largest_block));
  Strategy best;
  SharedArithmetic ring = problem.ring;
  for (size_t size = forced != 0 ? forced : 2; size <= largest; size *= 2) {
    if (problem.interpolates(variable) && ring->size() < room * size) ring = extend_field(problem.ring, room * size);
    Strategy candidate{ring, variable, size};
    const Pieces pieces(problem, candidate, most_sharing);
    if (!pieces.transform.possible) continue;
    candidate = price(pieces, candidate);
    if (problem.reuses_points()) candidate = price_reuse(pieces, candidate);
    if (plans_last_round && candidate.seconds - candidate.round_seconds < best.seconds) {
      if (const auto last = choose_last_round(problem, candidate))
        candidate.seconds += last->strategy.seconds - candidate.round_seconds;
    }
    if (is_better(candidate, best, problem.settings)) best = candidate;
  }
  return best;
}

}  // namespace

Strategy choose_strategy(const Problem& problem, size_t variable, size_t most_sharing, size_t room) {
  return search_sizes(problem, variable, most_sharing, room, true);
}

std::optional<LastRound> choose_last_round(Problem problem, const Strategy& head) {
  // A shorter round takes less time than another search.
  constexpr double least_seconds = 1e-3;
  if (problem.interpolates(head.variable) || problem.reuses_points() || problem.settings.block_size != 0)
    return std::nullopt;
  const size_t round = head.block_size * wide_lanes * head.threads;
  if (problem.points < round || problem.points % round == 0 || head.round_seconds < least_seconds) return std::nullopt;
  problem.points %= round;
  const Strategy strategy = search_sizes(problem, head.variable, 0, 1, false);
  const bool fits = strategy.bytes + head.bytes <= problem.settings.memory;
  if (!fits || strategy.seconds >= head.round_seconds) return std::nullopt;
  return LastRound{problem.points, strategy};
}

Split choose_split(const Strategy& strategy, const Outline& fibres) {
  const TransformCost transform = transform_cost(*strategy.ring, strategy.block_size, fibres);
  return composition_cost(*strategy.ring, transform, strategy.block_size, fibres, false, strategy.baby_share)
      .steps.split;
}

}  // namespace mpeval::nusken_ziegler
