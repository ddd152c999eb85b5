#include "algorithms/horner/horner.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/horner_program.hpp"
#include "algebra/multivariate/outline.hpp"

namespace mpeval::horner {
namespace {

/// Long enough to hide the cost of a call, and short enough for the first-level cache.
size_t batch_size(const BatchRing& ring, size_t points, const Settings& settings, double rows) {
  return ring.batch_size(256, points, settings.threads, rows,
                         std::min<double>(1 << 22, settings.memory / 4.0 / settings.threads));
}

class Horner final : public Prepared {
 public:
  Horner(const Polynomials& polynomials, const Settings& settings)
      : settings_(settings), ring_(polynomials.ring, settings.isa) {
    for (const Terms& terms : polynomials.members) {
      const size_t size = terms.support->size();
      members_.push_back({HornerProgram(*terms.support, powers_), Buffer<Word>(size * ring_->width())});
      ring_.load_constants(members_.back().coefficients.data(), *terms.coefficients, 0, size);
      depth_ = std::max(depth_, members_.back().program.depth());
    }
  }

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    const size_t width = ring_->width();
    const size_t size = batch_size(ring_, points.rows, settings_, powers_.slots() + depth_);
    PointBatches::run(ring_, points, values, threads, size, [&](PointBatches& batch) {
      Buffer<Word> table(powers_.slots() * size * width);
      Buffer<Word> stack(depth_ * size * width);
      while (batch.next()) {
        powers_.tabulate(*ring_, batch, table.data());
        for (size_t i = 0; i < members_.size(); ++i) {
          const Word* coefficients = members_[i].coefficients.data();
          members_[i].program.run(*ring_, stack.data(), table.data(), batch.size(),
                                  [=](size_t term) { return single(coefficients + term * width); });
          batch.store(stack.data(), i);
        }
      }
    });
    return {{"batch", size * ring_.points_per_element()}, {"powers", powers_.slots()}};
  }

 private:
  struct Member {
    HornerProgram program;
    Buffer<Word> coefficients;
  };

  Settings settings_;
  BatchRing ring_;
  MonomialProgram powers_;
  std::vector<Member> members_;
  size_t depth_ = 1;
};

/// Scattered terms still share the products for their first variables, the more of them the denser they are.
double shared_products_per_term(const Outline& outline) {
  const double alone = outline.products_per_term();
  if (alone <= 1 || outline.terms < 2) return alone;
  const double variables = outline.degrees.size();
  // A term of total degree D has about n D / (n + D) of the n variables.
  const double own = alone < outline.total_degree ? alone : alone * variables / (variables + alone);
  return 1 + own * (1 - std::log(outline.terms) / std::log(outline.dense_terms()));
}

Estimate estimate(const Shape& shape, const Settings& settings) {
  const BatchRing ring(shape.ring, settings.isa);
  const Outline outline = Outline::of(shape.supports);
  const double products = outline.terms * shared_products_per_term(outline);
  const double rows = outline.tabulated_powers() + shape.variables() + 1;
  const double size = batch_size(ring, shape.points, settings, rows);
  const double rounds = std::ceil(shape.points / (size * ring.points_per_element() * settings.threads));
  // Short runs in the last variable each start by filling an accumulator. A bound on the total degree shortens them.
  const double run =
      1 + (outline.degrees.empty()
               ? 0
               : std::min<double>(outline.degrees.back(), 1.0 * outline.total_degree / outline.degrees.size()));
  const double fills = outline.terms / run * outline.terms / outline.dense_terms();
  const double transfers = size * ring.points_per_element() * (shape.variables() + outline.polynomials);
  return {products * (1.5 + outline.powers_per_term() / 12) * costs(settings.isa).prepared_term +
              rounds * ((products + fills + rows) * ring->multiply_seconds(size) + transfers * ring.transfer_seconds() +
                        ring.spill_seconds(rows, size)),
          outline.terms * outline.products_per_term() * 2 * sizeof(HornerProgram::Instruction) +
              (outline.terms + settings.threads * rows * size) * sizeof(Word) * ring->width(),
          {}};
}

Plan plan(const Shape& shape, const Settings& settings) {
  return {estimate(shape, settings), [=](const Polynomials& f) { return std::make_unique<Horner>(f, settings); }};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "horner",
          .rings = "every ring",
          .cost = "a reduced multiply-add per term and point, vectorised across points",
          .plan = plan,
          .panels = Panels::always};
}

}  // namespace mpeval::horner
