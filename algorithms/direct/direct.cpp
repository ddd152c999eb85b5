#include "algorithms/direct/direct.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/kernels/costs.hpp"
#include "algebra/multivariate/step_plan.hpp"
#include "algebra/rings/matrix.hpp"
#include "core/checkpoint.hpp"

namespace mpeval::direct {
namespace {

/// The split and the batch that a job gets, with what they cost.
struct Choice {
  MatrixCost matrix;
  StepEstimate steps;
  /// The bytes per element of a batch, counted in rows of words.
  double rows;

  Choice(const BatchRing& ring, const Outline& outline) : matrix(ring->matrix_cost(std::sqrt(outline.terms) + 1)) {
    const double product = ring->multiply_seconds(matrix.batch) / matrix.batch;
    steps =
        cheapest_split(outline, {product, product, matrix.input_seconds, matrix.output_seconds, matrix.cell_seconds});
    const double element = sizeof(Word) * ring->width();
    rows = (steps.columns + steps.rows + outline.tabulated_powers()) * (1 + matrix.element_bytes / element) +
           outline.degrees.size();
  }

  size_t batch_size(const BatchRing& ring, size_t points, const Settings& settings) const {
    return ring.batch_size(matrix.batch, points, settings.threads, rows,
                           std::min<double>(1 << 26, settings.memory / 4.0 / settings.threads));
  }
};

class Direct final : public Prepared {
 public:
  Direct(const Polynomials& polynomials, const Supports& supports, const Settings& settings)
      : settings_(settings),
        ring_(polynomials.ring, settings.isa),
        choice_(ring_, Outline::of(supports)),
        plan_(supports, choice_.steps.split) {
    const size_t width = ring_->width();
    LargeVector<Word> cells(plan_.pattern.cells * width);
    auto cell = plan_.term_cells.begin();
    for (const Terms& terms : polynomials.members) {
      const size_t size = terms.support->size();
      for (size_t i = 0; i < size; ++i) {
        checkpoint_at_step(i);
        ring_.load_constants(&cells[*cell++ * width], *terms.coefficients, i, 1);
      }
    }
    plan_.term_cells = LargeVector<size_t>();
    coefficients_ = ring_->matrix(plan_.pattern, cells.data());
  }

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    const size_t size = choice_.batch_size(ring_, points.rows, settings_);
    PointBatches::run(ring_, points, values, threads, size, [&](PointBatches& batch) {
      const size_t longest_row = size * ring_->width();
      Buffer<Word> babies(plan_.table.slots() * longest_row);
      Buffer<Word> product(plan_.pattern.rows * longest_row);
      Buffer<Word> stack(plan_.depth * longest_row);
      Buffer<std::uint8_t> scratch;
      while (batch.next()) {
        const size_t row = batch.size() * ring_->width();
        plan_.table.tabulate(*ring_, batch, babies.data());
        coefficients_->multiply(product.data(), babies.data(), batch.size(), scratch);
        for (size_t i = 0; i < plan_.giants.size(); ++i) {
          const StepPlan::Giants& giants = plan_.giants[i];
          giants.program.run(*ring_, stack.data(), babies.data(), batch.size(),
                             [&](size_t giant) { return each(&product[giants.rows[giant] * row]); });
          batch.store(stack.data(), i);
        }
      }
    });
    return {{"batch", size * ring_.points_per_element()},
            {"rows", plan_.pattern.rows},
            {"columns", plan_.pattern.columns},
            {"cells", plan_.pattern.cells},
            {"product", coefficients_->method()}};
  }

 private:
  Settings settings_;
  BatchRing ring_;
  Choice choice_;
  StepPlan plan_;
  std::unique_ptr<const Matrix> coefficients_;
};

Estimate estimate(const Shape& shape, const Settings& settings) {
  const BatchRing ring(shape.ring, settings.isa);
  const Outline outline = Outline::of(shape.supports);
  const Choice choice(ring, outline);
  const Costs& cost = costs(settings.isa);
  const double element = sizeof(Word) * ring->width();
  const double size = choice.batch_size(ring, shape.points, settings);
  const double rounds = std::ceil(shape.points / (size * ring.points_per_element() * settings.threads));
  const double monomials = (choice.steps.columns + choice.steps.rows) * outline.products_per_term();
  const bool are_boxes = outline.terms >= outline.polynomials * box_size(outline.degrees);
  const double preparation =
      ((are_boxes ? 0.5 : 0.9 + outline.powers_per_term() / 12) * outline.terms + 4 * monomials) * cost.prepared_term +
      choice.steps.cells * choice.matrix.conversion_seconds + 2000 * cost.call;
  const double transfers = size * ring.points_per_element() * (shape.variables() + outline.polynomials);
  // A short batch costs as much as one that fills the vectors, and each batch reads the whole matrix.
  return {preparation + rounds * ((size + choice.matrix.batch / 16.0) * choice.steps.seconds +
                                  transfers * ring.transfer_seconds() + ring.spill_seconds(choice.rows, size)),
          outline.terms * 2 * sizeof(size_t) + monomials * 4 * sizeof(Power) +
              choice.steps.cells * (element + choice.matrix.element_bytes) +
              settings.threads * choice.rows * size * element,
          {}};
}

Plan plan(const Shape& shape, const Settings& settings) {
  return {estimate(shape, settings),
          [=](const Polynomials& f) { return std::make_unique<Direct>(f, Shape::of(f, 0).supports, settings); }};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "direct",
          .rings = "every ring",
          .cost = "a multiply-add per term and point, within one matrix product",
          .plan = plan,
          .panels = Panels::always};
}

}  // namespace mpeval::direct
