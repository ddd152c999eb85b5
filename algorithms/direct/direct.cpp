#include "algorithms/direct/direct.hpp"

#include <utility>

#include "algebra/multivariate/step_plan.hpp"
#include "algebra/rings/matrix.hpp"
#include "algorithms/direct/cost.hpp"
#include "core/checkpoint.hpp"
#include "core/phases.hpp"

namespace mpeval::direct {
namespace {

class Direct final : public Prepared {
 public:
  Direct(const Polynomials& polynomials, Choice choice, const Settings& settings)
      : settings_(settings),
        ring_(polynomials.ring, settings.isa),
        choice_(std::move(choice)),
        steps_(Shape::of(polynomials, 0).supports, choice_.split) {
    const size_t width = ring_->width();
    LargeVector<Word> cells(steps_.pattern.cells * width);
    auto cell = steps_.term_cells.begin();
    for (const Terms& terms : polynomials.members) {
      const size_t size = terms.support->size();
      for (size_t i = 0; i < size; ++i) {
        checkpoint_at_step(i);
        ring_.load_constants(&cells[*cell++ * width], *terms.coefficients, i, 1);
      }
    }
    steps_.term_cells = LargeVector<size_t>();
    coefficients_ = ring_->matrix(steps_.pattern, cells.data());
  }

  Details evaluate(const Table& points, Table& values, unsigned threads) const override {
    const size_t size = choice_.batch_size(ring_, points.rows, settings_);
    const Phase phase("giant_steps");
    PointBatches::run(ring_, points, values, threads, size, [&](PointBatches& batch) {
      const size_t longest_row = size * ring_->width();
      Buffer<Word> babies(steps_.table.slots() * longest_row);
      Buffer<Word> product(steps_.pattern.rows * longest_row);
      Buffer<Word> stack(steps_.depth * longest_row);
      Buffer<std::uint8_t> scratch;
      while (batch.next()) {
        const size_t row = batch.size() * ring_->width();
        in_phase("baby_steps", [&] { steps_.table.tabulate(*ring_, batch, babies.data()); });
        in_phase("products", [&] { coefficients_->multiply(product.data(), babies.data(), batch.size(), scratch); });
        for (size_t i = 0; i < steps_.giants.size(); ++i) {
          const StepPlan::Giants& giants = steps_.giants[i];
          giants.program.run(*ring_, stack.data(), babies.data(), batch.size(),
                             [&](size_t giant) { return each(&product[giants.rows[giant] * row]); });
          batch.store(stack.data(), i);
        }
      }
    });
    return {{"batch", size * ring_.points_per_element()},
            {"rows", steps_.pattern.rows},
            {"columns", steps_.pattern.columns},
            {"cells", steps_.pattern.cells},
            {"product", coefficients_->method()}};
  }

 private:
  Settings settings_;
  BatchRing ring_;
  Choice choice_;
  StepPlan steps_;
  std::unique_ptr<const Matrix> coefficients_;
};

Plan plan(const Shape& shape, const Settings& settings) {
  const Choice choice(shape, settings);
  return {choice.estimate, [=](const Polynomials& f) { return std::make_unique<Direct>(f, choice, settings); }};
}

}  // namespace

Algorithm algorithm() {
  return {.name = "direct",
          .rings = "every ring",
          .cost = "a multiply-add per term and point, within one matrix product",
          .plan = plan,
          .panels = Panels::always,
          .phases = {"baby_steps", "products", "giant_steps"}};
}

}  // namespace mpeval::direct
