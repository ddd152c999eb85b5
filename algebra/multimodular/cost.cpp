#include "algebra/multimodular/cost.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "algebra/derivatives/derivative_table.hpp"
#include "algebra/kernels/costs.hpp"
#include "algebra/multimodular/lifting.hpp"
#include "algebra/multivariate/point_batches.hpp"
#include "algebra/rings/integers_modulo.hpp"

namespace mpeval::multimodular {

double Problem::words() const { return std::max(1.0, std::ceil(bits / 64)); }

double Problem::residue_bytes() const { return bits < 8 ? 1 : bits < 16 ? 2 : bits < 32 ? 4 : 8 * words(); }

double Problem::threads() const { return std::clamp<double>(points / (batch * batches_per_task), 1, settings.threads); }

double Problem::product_seconds(double per_point) const {
  constexpr double batch_calls = 2;  // Fitted.
  const Costs& cost = costs(settings.isa);
  const double word_product = word_product_seconds(settings.isa, bits, masks);
  const double product = words() == 1 ? word_product : cost.long_product * long_product_steps(words());
  return per_point * (std::ceil(points / batch) * batch_calls * cost.call + points * product) / threads();
}

size_t batch_for(double words_per_point) {
  constexpr size_t vector = 8;
  constexpr double cached_words = 1 << 16;
  constexpr double least_points = 32;
  return static_cast<size_t>(std::clamp<double>(cached_words / words_per_point, least_points, batch)) / vector * vector;
}

Cost cost_of_sum(const Problem& problem, double orders) {
  // Fitted, in products: a coordinate is loaded and placed in the number of a cell, and perhaps divided as well.
  constexpr double placing = 4;
  constexpr double dividing = 6;
  const double variables = problem.extent.variables();
  const double words = (2 * variables + orders * problem.polynomials) * problem.words();
  const double coordinates = variables * (placing + (orders > 1 ? dividing : 0));
  return {.seconds = problem.product_seconds(coordinates + (orders + 1) * problem.polynomials),
          .bytes = problem.settings.threads * sizeof(Word) * words * batch_for(words),
          .point_bytes = problem.polynomials * problem.residue_bytes()};
}

double hasse_derivatives_seconds(const Problem& problem, double orders) {
  // Fitted: the set-up and one coefficient's copy in calls, and the binomials that scale a coefficient.
  constexpr double setup_calls = 200;
  constexpr double copy_calls = 4;
  constexpr double binomials = 2;
  Problem rows = problem;
  rows.points = problem.polynomials;
  return (setup_calls + copy_calls * problem.extent.cells() * orders) * costs(problem.settings.isa).call +
         rows.product_seconds(problem.extent.cells() * (orders - 1) * binomials);
}

Cost cost_of_table(const Problem& problem, double nodes, size_t bound) {
  // Fitted, in calls: the wait for a cell of a table beyond the second-level cache and beyond the third; copying a
  // word.
  constexpr double near_bytes = 0x1p20, near_miss = 0.5;
  constexpr double far_bytes = 0x1p24, far_miss = 4;
  constexpr double word_read = 0.1;
  // The same: the set-up; fresh scratch space per cell of a slab; a byte of a table that takes new pages.
  constexpr double setup_calls = 500;
  constexpr double slab_cells = 0x1p18, scratch_cell = 0.25;
  constexpr double paged_bytes = 0x1p25, paged_byte = 0.1;
  const std::vector<std::uint64_t>& degrees = problem.extent.degrees;
  const double entries = count_orders(degrees, bound).back() * problem.polynomials;
  const double cells = std::pow(nodes, problem.extent.variables());
  const double bytes = cells * entries * problem.residue_bytes();
  if (bytes > largest_array_bytes)
    return {"a table needs " + describe_bytes(bytes) + " of memory", bytes, bytes, 0, bytes};

  // Any odd modulus of the same size costs the same.
  std::vector<Word> modulus(problem.words(), too_many);
  if (problem.bits < 64) modulus[0] = static_cast<Word>(std::exp2(problem.bits)) | 3;
  const SharedArithmetic ring = modular_arithmetic(modulus, false, problem.settings.isa);
  MapCost built = DerivativeTable::cost(ring, std::min<double>(sizeof(Word), problem.residue_bytes()),
                                        {degrees, bound, static_cast<size_t>(problem.polynomials)}, nodes,
                                        problem.settings.threads);
  // That has the time to make one matrix per axis, but each further order has its own. On a long axis with few fibres,
  // making them is nearly all the work.
  const double call = costs(problem.settings.isa).call;
  for (const double degree : std::set(degrees.begin(), degrees.end())) {
    // hasse_matrix() computes it a column at a time, so each cell is stored to a cache line of its own.
    const double columns = (degree + 1) * (ring->multiply_seconds(nodes) + nodes * call);
    built.seconds += std::min(bound - 1.0, degree) * (columns + matrix_map_cost(*ring, nodes, degree + 1, 1).seconds);
  }
  const double length = std::max(nodes, std::ranges::max(degrees) + 1.0);
  built.bytes += problem.settings.threads * tile_bytes(*ring, length,
                                                       std::max(cells, problem.extent.cells()) * problem.polynomials /
                                                           length / problem.settings.threads);
  const double miss = bytes < near_bytes ? 0 : bytes < far_bytes ? near_miss : far_miss;
  const double calls = setup_calls + scratch_cell * std::min(cells, slab_cells) +
                       (bytes < paged_bytes ? 0 : paged_byte * bytes) +
                       problem.points * (miss + word_read * entries * problem.words()) / problem.threads();
  return {{}, built.seconds + calls * call, built.bytes, 0, bytes};
}

Cost cost_by_grid(const Problem& problem, double base, size_t order) {
  Problem masked = problem;
  masked.masks = base < 0x1p32 && std::has_single_bit(static_cast<Word>(base));
  const Cost sum = cost_of_sum(masked, count_orders(problem.extent.degrees, order).back());
  Cost cost = cost_of_table(problem, base, order);
  cost.seconds += sum.seconds;
  cost.bytes += sum.bytes;
  cost.point_bytes = sum.point_bytes;
  return cost;
}

Cost cost_by_remainders(const Problem& problem, double value_bits, Moduli moduli, size_t samples,
                        const std::function<Cost(const Problem&, double prime)>& price) {
  // Fitted, in calls: a remainder per word, and GMP's set-up for a long one; a prime's set-up, and its cofactor.
  constexpr double word_remainder = 0.15;
  constexpr double long_remainder = 3;
  constexpr double prime_calls = 300;
  constexpr double cofactor_bits_per_call = 32;
  // A prime, its power and its inverse, beside its cofactor. There are at most as many bytes of each as value bits.
  constexpr double words_per_prime = 3;
  const std::vector<Moduli::Group> groups = moduli.sample(value_bits, samples);
  const double variables = problem.extent.variables();
  const double remainder = word_remainder * problem.words() + (problem.words() == 1 ? 0 : long_remainder);
  // Each value is scaled and then reduced.
  const double remainders = problem.extent.cells() * problem.polynomials +
                            problem.points * (variables + 2 * problem.polynomials) / problem.threads();
  const double calls = prime_calls + value_bits / cofactor_bits_per_call + remainders * remainder;
  const double own_seconds = calls * costs(problem.settings.isa).call + problem.product_seconds(problem.polynomials);
  Cost total{.has_primes = true};
  for (const auto& [prime, count] : groups) {
    const Problem part = problem.with_bits(std::log2(std::pow(prime, moduli.exponent) - 1));
    const Cost cost = price(part, prime);
    if (!cost.refusal.empty()) total.refusal = cost.refusal;
    total.seconds += count * (cost.seconds + own_seconds);
    total.kept_bytes += count * cost.kept_bytes;
    total.bytes = std::max(total.bytes, cost.bytes + part.box_bytes());
    total.point_bytes = std::max(total.point_bytes, cost.point_bytes + variables * part.residue_bytes());
  }
  if (!moduli.fits(groups.back().prime)) total.refusal = "its primes would pass 2^30, or their powers 2^62";
  const double constants = problem.box_bytes() + value_bits * (problem.words() + words_per_prime);
  total.bytes += constants;
  total.kept_bytes += constants;
  total.point_bytes +=
      problem.polynomials * (sizeof(Word) * problem.words() + sizeof(double) + problem.residue_bytes());
  return total;
}

double lifting_seconds(const Problem& problem, const RingSpec& ring) {
  // Fitted, in calls: a digit's way through NTL, and a pair of words in its product by z.
  constexpr double digit_calls = 20;
  constexpr double pair_calls = 0.1;
  const double digits =
      problem.extent.variables() * ring.degree() + problem.polynomials * LiftedValues(ring, problem.extent).length;
  return digits * (digit_calls + pair_calls * ring.width() * ring.width()) * costs(problem.settings.isa).call;
}

Cost cost_over_integers(const Problem& problem, const RingSpec& ring,
                        const std::function<Cost(const Problem&, double value_bits)>& price) {
  constexpr double batch_arrays = 3;  // The packed values, the elements, and the digits between them.
  const LiftedValues values(ring, problem.extent);
  if (!ring.is_extension()) return price(problem, values.bits);
  const Problem packed = problem.with_bits(64 * values.packed_words(ring));
  Cost cost = price(packed, values.integer_bits(ring));
  cost.seconds += (problem.points + problem.extent.cells()) * lifting_seconds(problem, ring);
  cost.bytes +=
      problem.box_bytes() * ring.degree() + batch_arrays * problem.settings.threads * batch * packed.residue_bytes();
  cost.point_bytes += problem.extent.variables() * packed.residue_bytes() + problem.polynomials * ring.element_bytes();
  return cost;
}

}  // namespace mpeval::multimodular
