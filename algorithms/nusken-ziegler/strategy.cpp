#include "algorithms/nusken-ziegler/strategy.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/composition.hpp"
#include "algebra/rings/digit_extension.hpp"

namespace mpeval::nusken_ziegler {
namespace {

/// Memory that any job may take. Beyond it, and twice the job's data, a strategy must save a third of the time.
constexpr double modest_bytes = 190e6;
constexpr double lavish_weight = 1.5;

TransformCost transform_cost(const Arithmetic& ring, size_t block_size, const Outline& fibres) {
  // No split has more columns than the terms and the powers on the way to them.
  const double columns = fibres.terms + 128 * fibres.tabulated_powers();
  const TransformCost cost = ring.transform_cost(2 * block_size, Composition::summands(block_size, columns));
  if (!cost.possible) return cost;
  return ring.transform_cost(2 * block_size, Composition::summands(block_size, 2 * std::sqrt(fibres.terms)));
}

Strategy price(const Job& job, Strategy strategy, size_t most_sharing) {
  const Arithmetic& ring = *strategy.ring;
  const double b = strategy.block_size;
  const Outline fibres = fibre_outline(job.outline, strategy.variable, strategy.block_size);
  const TransformCost transform = transform_cost(ring, strategy.block_size, fibres);
  if (!transform.possible) return {};
  const auto [steps, composer_bytes] = composition_cost(ring, transform, strategy.block_size, fibres, false);
  const Costs& cost = costs(ring.isa());

  const double levels = std::log2(b);
  const double others = std::ranges::count_if(job.outline.degrees, [](std::uint64_t degree) { return degree != 0; }) -
                        (job.outline.degrees[strategy.variable] != 0 ? 1 : 0);
  const double descents = job.outline.polynomials + std::min(others, 1.0);
  const double tree_passes = 1 + descents + others;
  const double composing = std::ranges::max(fibres.degrees) == 0 ? 0 : steps.seconds;
  const double per_point = tree_passes * (levels * transform.seconds(std::sqrt(2 * b), 3, 1, 1) + cost.call / 4) +
                           (3 + std::min(others, 1.0)) * transform.seconds(b, 4, 1, 1) +
                           (others == 0 ? 0 : (4 + others) * ring.multiply_seconds(256) / 256) + composing;
  // A scattered monomial takes a product for each digit of its exponents.
  const double products = (steps.columns + steps.rows) * std::pow(fibres.products_per_term(), 0.75);
  const double calls = 10 * (products + fibres.tabulated_powers()) + 3 * levels * (tree_passes + 2);
  const double per_batch = wide_lanes * b * per_point + calls * 2 * (cost.call + transform.pass_seconds);

  const size_t batches = block_count(job.points, strategy.block_size, most_sharing) / wide_lanes;
  const double threads = std::clamp<size_t>(batches, 1, job.settings.threads);
  const double element = sizeof(Word) * ring.width();
  const double spectrum = 2 * transform.position_bytes;
  const bool are_boxes = job.outline.terms >= job.outline.polynomials * box_size(job.outline.degrees);
  const double shared_bytes = steps.cells * b * (spectrum + (are_boxes ? 0 : element)) + transform.setup_bytes;
  const double thread_bytes = wide_lanes * b * (composer_bytes + (levels + 3) * spectrum + 4 * element);
  strategy.bytes = shared_bytes + threads * thread_bytes + job.points * 2.0 * sizeof(std::uint32_t);
  strategy.threads = static_cast<unsigned>(threads);
  strategy.round_seconds = per_batch;
  const double data =
      (job.points * (job.outline.degrees.size() + job.outline.polynomials) + job.outline.terms) * element;
  strategy.is_lavish = !job.reuses_points && strategy.bytes > 2 * data + modest_bytes;
  strategy.seconds = std::ceil(batches / threads) * per_batch + steps.cells * b * transform.seconds(b, 6, 1, 0) +
                     (fibres.terms * (are_boxes ? 1.5 : 4) + job.outline.terms / 8) * cost.prepared_term +
                     transform.setup_seconds + strategy.bytes * cost.fresh_byte;
  return strategy;
}

/// A priced strategy, with as many batches kept as fit in three quarters of the memory that it leaves free. More baby
/// steps make a kept batch faster but larger, so several splits are tried.
Strategy price_reuse(const Job& job, const Strategy& once, size_t most_sharing) {
  const Arithmetic& ring = *once.ring;
  const double b = once.block_size;
  const Outline fibres = fibre_outline(job.outline, once.variable, once.block_size);
  const TransformCost transform = transform_cost(ring, once.block_size, fibres);
  const auto composition = [&](double share) {
    return composition_cost(ring, transform, once.block_size, fibres, false, share);
  };
  const size_t batches = block_count(job.points, once.block_size, most_sharing) / wide_lanes;
  const double threads = std::clamp<size_t>(batches, 1, job.settings.threads);
  const double rounds = std::ceil(batches / threads);
  const double spectrum = 2 * transform.position_bytes;
  const double values = job.points * job.outline.polynomials * sizeof(Word) * ring.width();
  const double descents =
      job.outline.polynomials * (std::log2(b) * transform.seconds(std::sqrt(2 * b), 3, 1, 1) + costs(ring.isa()).call);
  const CompositionCost usual = composition(1);
  const double calls = 5 * usual.steps.rows + 3 * std::log2(b) * job.outline.polynomials + 20;
  const double fixed = calls * (8 * costs(ring.isa()).call + 3 * transform.pass_seconds) * rounds +
                       usual.steps.cells * b * transform.seconds(b, 6, 1, 0) +
                       (fibres.terms * 4 + job.outline.terms / 8) * costs(ring.isa()).prepared_term;

  Strategy best = once;
  for (const double share : {0.0, 0.25, 1.0}) {
    const CompositionCost own = composition(share);
    const double baby_steps = own.steps.columns * transform.seconds(b, 6, 2, 2);
    const double batch_bytes = ((wide_lanes * b + 16) * spectrum + 256) *
                               (own.steps.columns + 2 * fibres.tabulated_powers() + std::log2(b) + 2);
    Strategy candidate = once;
    candidate.baby_share = share;
    candidate.bytes += threads * wide_lanes * b * std::max(own.bytes - usual.bytes, 0.0);
    const double room = 0.75 * (job.settings.memory - candidate.bytes - values);
    if (batches == 0 || room < batch_bytes) continue;
    candidate.kept_batches = std::min<double>(batches, room / batch_bytes);
    candidate.bytes += candidate.kept_batches * batch_bytes;
    const double positions = rounds * wide_lanes * b;
    const double kept = fixed + positions * (descents + own.steps.seconds - share * baby_steps);
    const double redone =
        once.seconds + positions * (own.steps.seconds + (1 - share) * baby_steps - usual.steps.seconds);
    candidate.seconds = std::lerp(redone, kept, static_cast<double>(candidate.kept_batches) / batches);
    if (candidate.seconds < best.seconds) best = candidate;
  }
  return best;
}

}  // namespace

bool Job::interpolates(size_t variable) const {
  for (size_t v = 0; v < outline.degrees.size(); ++v) {
    if (v != variable && outline.degrees[v] != 0) return true;
  }
  return false;
}

size_t Job::main_variable() const {
  return outline.degrees.rend() - std::max_element(outline.degrees.rbegin(), outline.degrees.rend()) - 1;
}

Job Job::sheared(size_t variable) const {
  Job job = *this;
  for (size_t v = 0; v < outline.degrees.size(); ++v) {
    if (v == variable || outline.degrees[v] == 0) continue;
    job.outline.degrees[v] =
        std::min(outline.total_degree, saturating_add(outline.degrees[v], outline.degrees[variable]));
  }
  job.outline.total_degree = too_many;
  job.outline.terms = job.outline.dense_terms();
  return job;
}

size_t block_count(size_t points, size_t block_size, size_t most_sharing) {
  return round_up(std::max<size_t>(ceil_divide(points, block_size), most_sharing), wide_lanes);
}

bool is_better(const Strategy& a, const Strategy& b, const Settings& settings) {
  if (!a.ring || !b.ring) return a.ring != nullptr;
  if (a.bytes > settings.memory || b.bytes > settings.memory) return a.bytes < b.bytes;
  const auto weighed = [](const Strategy& s) { return s.seconds * (s.is_lavish ? lavish_weight : 1); };
  return weighed(a) < weighed(b);
}

namespace {

Strategy search_sizes(const Job& job, size_t variable, size_t most_sharing, size_t room, bool plans_tail) {
  const size_t forced = job.settings.block_size;
  // Blocks that are mostly padding can still pay, since longer fibres are fewer to place.
  const size_t filled = std::max<size_t>(job.points / wide_lanes + 1, job.interpolates(variable) ? 2 : 1024);
  const size_t useful = std::min<size_t>(job.outline.degrees[variable] + 1, filled);
  const size_t largest = forced != 0 ? forced : std::bit_ceil(std::clamp<size_t>(useful, 2, largest_block));
  Strategy best;
  SharedArithmetic ring = job.ring;
  for (size_t size = forced != 0 ? forced : 2; size <= largest; size *= 2) {
    if (job.interpolates(variable) && ring->size() < room * size) ring = extend_field(job.ring, room * size);
    Strategy candidate = price(job, {ring, variable, size}, most_sharing);
    if (job.reuses_points && candidate.ring) candidate = price_reuse(job, candidate, most_sharing);
    if (plans_tail && candidate.ring && candidate.seconds - candidate.round_seconds < best.seconds) {
      if (const auto tail = choose_tail(job, candidate))
        candidate.seconds += tail->strategy.seconds - candidate.round_seconds;
    }
    if (is_better(candidate, best, job.settings)) best = candidate;
  }
  return best;
}

}  // namespace

Strategy choose_strategy(const Job& job, size_t variable, size_t most_sharing, size_t room) {
  return search_sizes(job, variable, most_sharing, room, true);
}

std::optional<Tail> choose_tail(Job job, const Strategy& head) {
  // A shorter round takes less time than another search.
  constexpr double least_seconds = 1e-3;
  if (job.interpolates(head.variable) || job.reuses_points || job.settings.block_size != 0) return std::nullopt;
  const size_t round = head.block_size * wide_lanes * head.threads;
  if (job.points < round || job.points % round == 0 || head.round_seconds < least_seconds) return std::nullopt;
  job.points %= round;
  const Strategy strategy = search_sizes(job, head.variable, 0, 1, false);
  const bool fits = strategy.bytes + head.bytes <= job.settings.memory;
  if (!fits || strategy.seconds >= head.round_seconds) return std::nullopt;
  return Tail{job.points, strategy};
}

Split choose_split(const Strategy& strategy, const Outline& fibres) {
  const TransformCost transform = transform_cost(*strategy.ring, strategy.block_size, fibres);
  return composition_cost(*strategy.ring, transform, strategy.block_size, fibres, false, strategy.baby_share)
      .steps.split;
}

}  // namespace mpeval::nusken_ziegler
