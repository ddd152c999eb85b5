#include "algorithms/horner/cost.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/horner_program.hpp"
#include "algebra/multivariate/outline.hpp"

namespace mpeval::horner {
namespace {

/// Long enough to hide the cost of a call, and short enough for the first-level cache.
constexpr size_t full_batch = 256;
/// Of a thread's arrays, which should stay in the caches.
constexpr double largest_batch_bytes = 1 << 22;
/// Fitted: writing an instruction, in units of Costs::prepared_term.
constexpr double instruction_terms = 1.5;
/// The program's vector may have room for as many again.
constexpr double instruction_bytes = 2 * sizeof(HornerProgram::Instruction);

/// Scattered terms still share the products for their first variables, the more of them the denser they are.
double shared_products_per_term(const Outline& outline) {
  const double alone = outline.products_per_term();
  if (alone <= 1 || outline.terms < 2) return alone;
  const double variables = outline.degrees.size();
  // A term of total degree D has about n D / (n + D) of the n variables.
  const double own = alone < outline.total_degree ? alone : alone * variables / (variables + alone);
  return 1 + own * (1 - std::log(outline.terms) / std::log(outline.dense_terms()));
}

}  // namespace

size_t batch_size(const BatchRing& ring, size_t points, const Settings& settings, double rows) {
  return ring.batch_size(full_batch, points, settings.threads, rows, scratch_bytes(settings, largest_batch_bytes));
}

Estimate estimate(const Shape& shape, const Settings& settings) {
  const BatchRing ring(shape.ring, settings.isa);
  const Outline outline = Outline::of(shape.supports);
  const double products = outline.terms * shared_products_per_term(outline);
  const double rows = outline.tabulated_powers() + shape.variables() + 1;
  const double size = batch_size(ring, shape.points, settings, rows);
  // Short runs in the last variable each start by filling an accumulator. A bound on the total degree shortens them.
  const double mean_degree = static_cast<double>(outline.total_degree) / std::max<size_t>(shape.variables(), 1);
  const double run = 1 + (outline.degrees.empty() ? 0 : std::min<double>(outline.degrees.back(), mean_degree));
  const double fills = outline.terms / run * outline.terms / outline.dense_terms();
  const double batch_seconds = (products + fills + rows) * ring->multiply_seconds(size);
  return {products * (instruction_terms + outline.reading_per_term()) * costs(settings.isa).prepared_term +
              ring.batches_seconds(shape, settings.threads, size, rows, batch_seconds),
          outline.terms * outline.products_per_term() * instruction_bytes +
              (outline.terms + settings.threads * rows * size) * sizeof(Word) * ring->width()};
}

}  // namespace mpeval::horner
