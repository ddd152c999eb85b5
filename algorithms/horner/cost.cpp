#include "algorithms/horner/cost.hpp"

#include <algorithm>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/horner_program.hpp"
#include "algebra/multivariate/outline.hpp"

namespace mpeval::horner {
namespace {

/// Long enough to hide the cost of a call, and short enough for the first-level cache.
constexpr size_t full_batch = 256;
/// Of a thread's arrays, which should stay in the caches.
constexpr double largest_batch_bytes = 1 << 22;
/// Fitted, in units of Costs::prepared_term: visiting a term, and writing an instruction.
constexpr double visit_terms = 0.5;
constexpr double instruction_terms = 1;
/// The program's vector may have room for as many again.
constexpr double instruction_bytes = 2 * sizeof(HornerProgram::Instruction);

/// The products that take Horner's rule from a term of a list down to the one before it.
double products_below(const Support& list, size_t position) {
  const Monomial upper = list.listed(position);
  const Monomial lower = position == 0 ? Monomial() : list.listed(position - 1);
  const auto [first, other] = std::ranges::mismatch(upper, lower);
  double digits = 0;
  for (auto power = first; power != upper.end(); ++power) {
    const bool is_shared = power == first && other != lower.end() && other->variable == power->variable;
    for_each_digit(power->exponent - (is_shared ? other->exponent : 0), [&](std::uint64_t /*part*/) { ++digits; });
  }
  return digits;
}

/// A box takes one product per term. What a list takes depends on its gaps, so a sample of its terms is counted.
double count_products(const Shape& shape) {
  constexpr double samples = 128;
  const double step = std::max(shape.terms() / samples, 1.0);
  double products = 0;
  double skipped = step / 2;
  for (const auto& support : shape.supports) {
    const double size = support->size();
    if (support->kind() != Support::Kind::sparse) {
      products += size;
      continue;
    }
    for (; skipped < size; skipped += step) products += step * products_below(*support, static_cast<size_t>(skipped));
    skipped -= size;
  }
  return products;
}

}  // namespace

size_t batch_size(const BatchRing& ring, size_t points, const Settings& settings, double rows) {
  return ring.batch_size(full_batch, points, settings.threads, rows, scratch_bytes(settings, largest_batch_bytes));
}

Estimate estimate(const Shape& shape, const Settings& settings) {
  // No matrix is multiplied, so only the level matters.
  const BatchRing ring(shape.ring, settings.isa.level);
  const Outline outline = Outline::of(shape.supports);
  const double products = count_products(shape);
  const double rows = outline.tabulated_powers() + shape.variables() + 1;
  const double size = batch_size(ring, shape.points, settings, rows);
  // Short runs in the last variable each start by filling an accumulator. A bound on the total degree shortens them.
  const double mean_degree = static_cast<double>(outline.total_degree) / std::max<size_t>(shape.variables(), 1);
  const double run = 1 + (outline.degrees.empty() ? 0 : std::min<double>(outline.degrees.back(), mean_degree));
  const double fills = outline.terms / run * outline.terms / outline.dense_terms();
  const double batch_seconds = (products + fills + rows) * ring->multiply_seconds(size);
  // A term that lies more than one product from the next is loaded by an instruction of its own.
  const double instructions = products + std::clamp(products - outline.terms, 0.0, outline.terms);
  return {(products * instruction_terms + outline.terms * (visit_terms + outline.reading_per_term())) *
                  costs(settings.isa).prepared_term +
              ring.batches_seconds(shape, settings.threads, size, rows, batch_seconds),
          instructions * instruction_bytes +
              (outline.terms + settings.threads * rows * size) * sizeof(Word) * ring->width()};
}

}  // namespace mpeval::horner
